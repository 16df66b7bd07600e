export type JsonSchema = Readonly<Record<string, unknown>>;

/** What a rule says of itself. It is plain data, so formatters can read it without knowing syntax trees. */
export interface RuleMeta<MessageId extends string = string> {
  type?: 'problem' | 'suggestion' | 'layout';
  docs?: {
    /** One line, with no full stop. */
    description: string;
    /** A paragraph or two of Markdown: the harm and the remedy. */
    details?: string;
    url?: string;
    /** The severity in `cxxlint:recommended`; off when absent. */
    recommended?: 'warn' | 'error';
    tags?: readonly string[];
    precision?: 'very-high' | 'high' | 'medium' | 'low';
    /** The clang-tidy checks whose names also silence this rule in a `NOLINT` comment. */
    clangTidy?: readonly string[];
  };
  /** Templates, in which `{{name}}` stands for an entry of the report's `data`. */
  messages: Readonly<Record<MessageId, string>>;
  fixable?: 'code';
  /** Its findings go wrong today, and are no latent hazards: they are shown first, and never folded. */
  wrongToday?: boolean;
  /** One JSON Schema for each option that may follow the severity. */
  schema?: readonly JsonSchema[];
  /** Configured options are merged over these, key by key. */
  defaultOptions?: readonly unknown[];
}
