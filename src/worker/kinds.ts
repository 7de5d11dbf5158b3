import type { BufferDefinition } from '../pipeline/adapters/buffer-adapter';
import { registerBuffer } from '../pipeline/adapters/buffer-registry';
import type { Simulation } from '../pipeline/run/simulation';
import type { BufferView } from './view';

const BUFFER_LOADERS = import.meta.glob<BufferDefinition>('../pipeline/*/register.ts', { import: 'buffer' });
const VIEW_LOADERS = import.meta.glob<BufferView>('./*/register.ts', { import: 'view' });

/** Every buffer, and the link. */
export const ALL_KINDS = Object.keys(VIEW_LOADERS).map((path) => path.split('/')[1]);

const views = new Map<string, BufferView>();

export function isLoaded(kind: string): boolean {
  return views.has(kind) || !ALL_KINDS.includes(kind);
}

/** Fetches buffers and their views. The first frame needs one of them, and should not wait for the rest. */
export async function loadKinds(kinds: readonly string[]): Promise<void> {
  const load = async (kind: string): Promise<void> => {
    const loading = [
      BUFFER_LOADERS[`../pipeline/${kind}/register.ts`]?.(),
      VIEW_LOADERS[`./${kind}/register.ts`](),
    ] as const;
    const [buffer, view] = await Promise.all(loading);
    if (buffer !== undefined) registerBuffer(buffer);
    views.set(kind, view);
  };
  await Promise.all(kinds.filter((kind) => !isLoaded(kind)).map(load));
}

/** Undefined if the run has no such part, as when a request was made before the buffer was changed. */
export function viewOf(simulation: Simulation, kind: string): BufferView | undefined {
  return kind === 'link' || kind === simulation.scenario.buffer.kind ? views.get(kind) : undefined;
}
