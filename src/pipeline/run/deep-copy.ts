/** A copy of an object graph, and roughly how much memory it takes. */
export interface Copy<T> {
  value: T;
  sizeBytes: number;
}

const OBJECT_BYTES = 48;
const SLOT_BYTES = 8;
/** A step is about this much work: some tens of microseconds. */
const BYTES_PER_STEP = 64 * 1024;
const SLOTS_PER_STEP = 512;

type Slots = Record<string | number, unknown>;
type ViewConstructor = new (buffer: ArrayBuffer, byteOffset: number, length: number) => ArrayBufferView;

/** For each class, a constructor that makes an instance with no fields. It holds nothing of any run. */
const BLANKS = new WeakMap<object, new () => object>();

function blankFor(prototype: object): new () => object {
  let Blank = BLANKS.get(prototype);
  if (Blank === undefined) {
    Blank = Object.assign(function () {}, { prototype }) as unknown as new () => object;
    BLANKS.set(prototype, Blank);
  }
  return Blank;
}

/**
 * Made this way, all copies of a class share one fast layout in V8. Setting the prototype of a spread gives each copy a
 * layout of its own, and assigning fields makes it a dictionary: either way the run goes on several times slower.
 */
function copyFields(source: object): object {
  const prototype = Object.getPrototypeOf(source) as object;
  if (prototype === Object.prototype) return { ...source };
  const copy = new (blankFor(prototype))();
  for (const [key, value] of Object.entries(source)) {
    Object.defineProperty(copy, key, { value, writable: true, enumerable: true, configurable: true });
  }
  return copy;
}

/**
 * Copies live simulation state, keeping classes, cycles, and views that share one ArrayBuffer. This is the whole of
 * checkpointing, so no model needs code for it. Frozen objects and functions are shared, not copied: state must not
 * hide in a closure.
 */
export function deepCopy<T>(root: T): Copy<T> {
  const steps = copyInSteps(root);
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** The same, for a caller that has other things to do meanwhile. The original must not change until it is done. */
export function* copyInSteps<T>(root: T): Generator<void, Copy<T>> {
  const copies = new Map<object, object>();
  const unfilled: object[] = [];
  let sizeBytes = 0;
  let slots = 0;

  function shallowCopy(source: object): object {
    if (source instanceof ArrayBuffer) {
      sizeBytes += source.byteLength;
      if (source.byteLength <= BYTES_PER_STEP) return source.slice(0);
      unfilled.push(source);
      return new ArrayBuffer(source.byteLength);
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
    return copyFields(source);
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

  function* fill(source: object, copy: object): Generator<void> {
    if (source instanceof ArrayBuffer) {
      const [from, to] = [new Uint8Array(source), new Uint8Array(copy as ArrayBuffer)];
      for (let at = 0; at < from.length; at += BYTES_PER_STEP) yield to.set(from.subarray(at, at + BYTES_PER_STEP), at);
    } else if (source instanceof Map) {
      sizeBytes += source.size * 3 * SLOT_BYTES;
      for (const [key, value] of source) {
        (copy as Map<unknown, unknown>).set(copyOf(key), copyOf(value));
        if (++slots % SLOTS_PER_STEP === 0) yield;
      }
    } else if (source instanceof Set) {
      sizeBytes += source.size * 2 * SLOT_BYTES;
      for (const value of source) (copy as Set<unknown>).add(copyOf(value));
    } else {
      for (const key of Array.isArray(source) ? source.keys() : Object.keys(source)) {
        const value = (source as Slots)[key];
        if (typeof value === 'object' && value !== null) (copy as Slots)[key] = copyOf(value);
        sizeBytes += SLOT_BYTES;
        if (++slots % SLOTS_PER_STEP === 0) yield;
      }
    }
  }

  const value = copyOf(root);
  for (let source = unfilled.pop(); source !== undefined; source = unfilled.pop()) {
    yield* fill(source, copies.get(source) as object);
  }
  return { value, sizeBytes };
}
