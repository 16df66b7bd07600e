/** The type that a JSON Schema describes, for the keywords that rule options need. */
type TypeOf<Schema> = Schema extends { enum: readonly (infer Value)[] }
  ? Value
  : Schema extends { type: 'string' }
    ? string
    : Schema extends { type: 'number' | 'integer' }
      ? number
      : Schema extends { type: 'boolean' }
        ? boolean
        : Schema extends { type: 'array'; items: infer Item }
          ? readonly TypeOf<Item>[]
          : Schema extends { properties: infer Properties }
            ? ObjectOf<Properties, Schema extends { required: readonly (infer Key)[] } ? Key : never>
            : unknown;

type ObjectOf<Properties, Present> = {
  readonly [Key in keyof Properties as Key extends Present ? Key : never]: TypeOf<Properties[Key]>;
} & { readonly [Key in keyof Properties as Key extends Present ? never : Key]?: TypeOf<Properties[Key]> };

type WithDefault<Option, Default> = Default extends readonly unknown[]
  ? Option
  : Default extends object
    ? Option & Required<Pick<Option, keyof Default & keyof Option>>
    : Option;

/** An option, or a key of one, is certain to be there when it has a default. */
export type OptionsOf<Schema extends readonly unknown[], Defaults extends readonly unknown[]> = {
  readonly [Index in keyof Schema]: Index extends keyof Defaults
    ? WithDefault<TypeOf<Schema[Index]>, Defaults[Index]>
    : TypeOf<Schema[Index]> | undefined;
};
