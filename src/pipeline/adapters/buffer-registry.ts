import type { BufferDefinition } from './buffer-adapter';

const buffers = new Map<string, BufferDefinition>();

/** A program imports `all-buffers`, or else registers each buffer as it comes to need it. */
export function registerBuffer(buffer: BufferDefinition): void {
  buffers.set(buffer.kind, Object.freeze(buffer));
}

export function registeredBuffers(): BufferDefinition[] {
  return [...buffers.values()].sort((a, b) => a.kind.localeCompare(b.kind, 'en'));
}

export function findBuffer(kind: string): BufferDefinition | undefined {
  return buffers.get(kind);
}
