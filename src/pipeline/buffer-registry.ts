import type { BufferDefinition } from './buffer-adapter';

const modules = import.meta.glob<BufferDefinition>('./*/register.ts', { eager: true, import: 'buffer' });

export const BUFFERS: readonly BufferDefinition[] = Object.values(modules).map((buffer) => Object.freeze(buffer));

export function findBuffer(kind: string): BufferDefinition | undefined {
  return BUFFERS.find((buffer) => buffer.kind === kind);
}
