import type { BufferAdapter } from '../pipeline/adapters/buffer-adapter';
import type { Simulation } from '../pipeline/run/simulation';
import type { FrameWriter } from './frame/frame-writer';
import type { BytePage, BytesRequest, Inspection, SceneRequest, Subject } from './protocol';
import type { SituationReader } from './situation/reader';

export type SimulationOf<Adapter extends BufferAdapter> = Simulation & { readonly adapter: Adapter };

/** What `src/worker/KIND/register.ts` exports as `view`. It only reads: a view must never change the run. */
export interface BufferView<Adapter extends BufferAdapter = BufferAdapter> {
  /** A buffer's kind, or `link`. */
  kind: string;
  /** What the buffer's headline is made from. The link has none of its own. */
  situation?: SituationReader<SimulationOf<Adapter>>;
  /** Adds the scene's own tables. Their size depends on the request, not on the size of the buffer. */
  writeFrame(frame: FrameWriter, simulation: SimulationOf<Adapter>, request: SceneRequest): void;
  /** Undefined for a subject it does not know. For a `record`, it adds where that is now to the common story. */
  inspect(simulation: SimulationOf<Adapter>, subject: Subject): Inspection | undefined;
  bytes?(simulation: SimulationOf<Adapter>, request: BytesRequest): BytePage;
}
