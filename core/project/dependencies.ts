import { idOf } from '../preprocessor/tokens.js';
import { keyOf, NAME_ROLES, ROLE_MASK } from './facts.js';

/** No question is recorded under this role, and a collision with it would only cost time. */
const OTHER_ROLE = NAME_ROLES.call;

/** Stands for a file's text, and for which of the names in it are macros. */
export function fileKey(path: string): number {
  return keyOf(OTHER_ROLE, idOf(`file ${path}`));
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

interface Entry {
  value: unknown;
  trace: Trace | undefined;
}

/** Remembers computations with what they depended on, so that the cache knows it even when one is reused. */
export class Memory {
  private readonly asked = new Set<number>();
  private tables = new Map<object, { objects: WeakMap<object, Entry>; values: Map<unknown, Entry> }>();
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

  recall<Value>(table: object, key: unknown, compute: () => Value): Value {
    let stores = this.tables.get(table);
    if (!stores) {
      stores = { objects: new WeakMap(), values: new Map() };
      this.tables.set(table, stores);
    }
    const store = (typeof key === 'object' && key ? stores.objects : stores.values) as Map<unknown, Entry>;
    let entry = store.get(key);
    if (!entry || (this.current && !entry.trace)) {
      entry = this.current ? this.traced(compute) : { value: compute(), trace: undefined };
      store.set(key, entry);
    }
    if (entry.trace) this.current?.parts.add(entry.trace);
    return entry.value as Value;
  }

  traced<Value>(compute: () => Value): { value: Value; trace: Trace } {
    const outer = this.current;
    const trace = new Trace();
    this.current = trace;
    try {
      return { value: compute(), trace };
    } finally {
      this.current = outer;
    }
  }

  clear(): void {
    this.tables = new Map();
  }
}
