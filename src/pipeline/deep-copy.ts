/** A copy of an object graph, and roughly how much memory it takes. */
export interface Copy<T> {
  value: T;
  sizeBytes: number;
}

const OBJECT_BYTES = 48;
const SLOT_BYTES = 8;

type Slots = Record<string | number, unknown>;
type ViewConstructor = new (buffer: ArrayBuffer, byteOffset: number, length: number) => ArrayBufferView;

/**
 * Copies live simulation state, keeping classes, cycles, and views that share one ArrayBuffer. This is the whole of
 * checkpointing, so no model needs code for it. Frozen objects and functions are shared, not copied: state must not
 * hide in a closure.
 */
export function deepCopy<T>(root: T): Copy<T> {
  const copies = new Map<object, object>();
  const unfilled: object[] = [];
  let sizeBytes = 0;

  function shallowCopy(source: object): object {
    if (source instanceof ArrayBuffer) {
      sizeBytes += source.byteLength;
      return source.slice(0);
    }
    if (ArrayBuffer.isView(source)) {
      const length = source instanceof DataView ? source.byteLength : (source as Uint8Array).length;
      return new (source.constructor as ViewConstructor)(
        copyOf(source.buffer as ArrayBuffer),
        source.byteOffset,
        length,
      );
    }
    unfilled.push(source);
    if (Array.isArray(source)) return source.slice();
    if (source instanceof Map) return new Map();
    if (source instanceof Set) return new Set();
    // Spreading keeps V8's fast object layout; adding fields one by one would not.
    return Object.setPrototypeOf({ ...source }, Object.getPrototypeOf(source) as object | null) as object;
  }

  function copyOf<V>(value: V): V {
    if (typeof value !== 'object' || value === null) return value;
    let copy = copies.get(value);
    if (copy === undefined) {
      if (!ArrayBuffer.isView(value) && Object.isFrozen(value)) return value;
      sizeBytes += OBJECT_BYTES;
      copy = shallowCopy(value);
      copies.set(value, copy);
    }
    return copy as V;
  }

  function fill(source: object, copy: object): number {
    if (source instanceof Map) {
      for (const [key, value] of source) (copy as Map<unknown, unknown>).set(copyOf(key), copyOf(value));
      return source.size * 3;
    }
    if (source instanceof Set) {
      for (const value of source) (copy as Set<unknown>).add(copyOf(value));
      return source.size * 2;
    }
    const keys = Array.isArray(source) ? source.keys() : Object.keys(source);
    let slots = 0;
    for (const key of keys) {
      const value = (source as Slots)[key];
      if (typeof value === 'object' && value !== null) (copy as Slots)[key] = copyOf(value);
      slots++;
    }
    return slots;
  }

  const value = copyOf(root);
  for (let source = unfilled.pop(); source !== undefined; source = unfilled.pop()) {
    const slots = fill(source, copies.get(source) as object);
    sizeBytes += slots * SLOT_BYTES;
  }
  return { value, sizeBytes };
}
