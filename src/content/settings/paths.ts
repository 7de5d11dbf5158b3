/** Reading and changing a scenario by dotted path, such as `buffer.buffers.0.sizeBytes`. */

type Tree = Record<string, unknown>;

export function valueAt(root: unknown, path: string): unknown {
  return path.split('.').reduce((value, key) => (value as Tree | undefined)?.[key], root);
}

/** A copy with one value changed. */
export function withValueAt<Root>(root: Root, path: string, value: unknown): Root {
  const [key, ...rest] = path.split('.');
  const child = rest.length === 0 ? value : withValueAt((root as Tree | undefined)?.[key], rest.join('.'), value);
  const isList = Array.isArray(root) || (root === undefined && /^\d+$/.test(key));
  const copy: object = isList ? [...((root as unknown[] | undefined) ?? [])] : { ...(root as Tree) };
  return Object.assign(copy, { [key]: child }) as Root;
}
