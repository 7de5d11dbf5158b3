import type { TraceConfig } from './schema';

export type FieldValue = string | number | bigint | boolean;

/** Sets one field of a config. A number in the path picks an entry of the repeated field before it, or adds one. */
export interface Change {
  path: readonly (string | number)[];
  value: FieldValue;
}

type Branch = Record<string | number, unknown>;

export function set(path: Change['path'], value: FieldValue): Change {
  return { path, value };
}

export function setInBuffer(index: number, field: string, value: FieldValue): Change {
  return set(['buffers', index, field], value);
}

export function setInSource(index: number, path: readonly string[], value: FieldValue): Change {
  return set(['data_sources', index, 'config', ...path], value);
}

export function valueAt(config: TraceConfig, path: Change['path']): unknown {
  return path.reduce<unknown>((branch, step) => (branch as Branch | undefined)?.[step], config);
}

export function withChanges(config: TraceConfig, changes: readonly Change[]): TraceConfig {
  const changed = structuredClone(config);
  for (const { path, value } of changes) {
    let branch = changed as Branch;
    for (const [depth, step] of path.slice(0, -1).entries()) {
      branch = (branch[step] ??= typeof path[depth + 1] === 'number' ? [] : {}) as Branch;
    }
    branch[path[path.length - 1]] = value;
  }
  return changed;
}
