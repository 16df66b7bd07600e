import { HASH_FACTOR, idOf } from '../preprocessor/tokens.js';
import { keyOf, NAME_ROLES, ROLE_MASK } from './facts.js';

/** No question is recorded under this role, and a collision with it would only cost time. */
const OTHER_ROLE = NAME_ROLES.call;

/** Stands for a file's text, and for which of the names in it are macros. */
export function fileKey(path: string): number {
  return keyOf(OTHER_ROLE, idOf(`file ${path}`));
}

/** Stands for whether the file of a `fileKey` has one key among its facts. */
export function factKey(file: number, key: number): number {
  return keyOf(OTHER_ROLE, Math.imul(file, HASH_FACTOR) ^ key);
}

/** Stands for which files there are and what each includes. */
export const INCLUDES_KEY = keyOf(OTHER_ROLE, idOf('includes'));

/**
 * Stands for the question which files use a name, to which a file outside the index may add. It is the key of the name
 * as a base class, which is one such use.
 */
export function usesKey(id: number): number {
  return keyOf(NAME_ROLES.base, id);
}

export function asksForUses(key: number): boolean {
  return (key & ROLE_MASK) === NAME_ROLES.base;
}

/** What one computation asked of the index: keys, and the remembered computations that it built on. */
export class Trace {
  readonly keys = new Set<number>();
  readonly parts = new Set<Trace>();

  flatten(): Int32Array {
    const keys = new Set<number>();
    const traces = new Set<Trace>([this]);
    for (const trace of traces) {
      for (const key of trace.keys) keys.add(key);
      for (const part of trace.parts) traces.add(part);
    }
    return Int32Array.from(keys);
  }
}

/** A computation with what it depended on. One that ran while nothing was traced is kept as its bare value. */
class Traced<Value> {
  constructor(
    readonly value: Value,
    readonly trace: Trace,
  ) {}
}

const RECENT_COUNT = 200;

/** Stands for a value of `undefined`. */
const NOTHING = Symbol('nothing');

interface Table {
  objects: WeakMap<object, unknown> | undefined;
  values: Map<unknown, unknown> | undefined;
}

/**
 * How long a value is worth its memory.
 * - `usual`: until the heap has grown too large.
 * - `small`: several times as long. It holds no tree, expansion or region, and no more of a text than names.
 * - `brief`: until the macro or the file in hand is done.
 */
export type Keeping = 'small' | 'usual' | 'brief';

/** Remembers computations with what they depended on, so that the cache knows it even when one is reused. */
export class Memory {
  private readonly asked = new Set<number>();
  private readonly tables: Record<Keeping, WeakMap<object, Table>> = {
    small: new WeakMap(),
    usual: new WeakMap(),
    brief: new WeakMap(),
  };
  private recent = new Map<unknown, unknown>();
  private earlier = new Map<unknown, unknown>();
  private current: Trace | undefined;

  get isTracing(): boolean {
    return !!this.current;
  }

  record(key: number): void {
    this.current?.keys.add(key);
    if (asksForUses(key)) this.asked.add(key);
  }

  /** The keys that have asked for uses since the last call, in any computation. */
  takeAsked(): number[] {
    const keys = [...this.asked];
    this.asked.clear();
    return keys;
  }

  /** Gives `compute(key, context)`, which it computes once for each owner and key. */
  recall<Key, Value, Context = undefined>(
    owner: object,
    key: Key,
    compute: (key: Key, context: Context) => Value,
    context?: Context,
    keeping: Keeping = 'usual',
  ): Value {
    const { small, usual, brief } = this.tables;
    const tables = keeping === 'usual' ? usual : keeping === 'small' ? small : brief;
    return this.recallFrom(storeIn(tables, owner, key), key, compute, context);
  }

  /** As `recall`, for one of many large values that are asked for in turn. Only the latest are kept. */
  recallRecent<Value>(key: object, compute: () => Value): Value {
    if (this.recent.size >= RECENT_COUNT && !this.recent.has(key))
      [this.recent, this.earlier] = [new Map(), this.recent];
    if (!this.recent.has(key) && this.earlier.has(key)) this.recent.set(key, this.earlier.get(key));
    return this.recallFrom(this.recent, key, compute);
  }

  traced<Value>(compute: () => Value, trace = new Trace()): Traced<Value> {
    const outer = this.current;
    this.current = trace;
    try {
      return new Traced(compute(), trace);
    } finally {
      this.current = outer;
    }
  }

  /** For a computation that puts some of its work off: whoever uses its value then depends on that work too. */
  resumer(): <Value>(work: () => Value) => Value {
    const trace = this.current;
    return (work) => (trace ? this.traced(work, trace).value : work());
  }

  /** Forgets the values that are kept so long, and those that are kept for less. */
  clear(keeping: Keeping): void {
    this.tables.brief = new WeakMap();
    if (keeping === 'brief') return;
    this.tables.usual = new WeakMap();
    this.recent.clear();
    this.earlier.clear();
    if (keeping === 'small') this.tables.small = new WeakMap();
  }

  private recallFrom<Key, Value, Context>(
    store: Map<unknown, unknown>,
    key: Key,
    compute: (key: Key, context: Context) => Value,
    context?: Context,
  ): Value {
    let known = store.get(key);
    if (known === undefined || (this.current && !(known instanceof Traced))) {
      known = this.current ? this.tracedCall(compute, key, context as Context) : compute(key, context as Context);
      store.set(key, known === undefined ? NOTHING : known);
    }
    if (!(known instanceof Traced)) return (known === NOTHING ? undefined : known) as Value;
    this.current?.parts.add(known.trace);
    return known.value;
  }

  /** Apart from `recallFrom`, which would otherwise make a closure's context on every call. */
  private tracedCall<Key, Value, Context>(compute: (key: Key, context: Context) => Value, key: Key, context: Context) {
    return this.traced(() => compute(key, context));
  }
}

function storeIn(tables: WeakMap<object, Table>, owner: object, key: unknown): Map<unknown, unknown> {
  let table = tables.get(owner);
  if (!table) {
    table = { objects: undefined, values: undefined };
    tables.set(owner, table);
  }
  if (typeof key !== 'object' || !key) {
    table.values ??= new Map();
    return table.values;
  }
  table.objects ??= new WeakMap();
  return table.objects as Map<unknown, unknown>;
}
