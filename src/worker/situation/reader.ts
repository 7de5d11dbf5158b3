import type { Blame } from '../../content/headlines/types';
import type { LossSpell } from '../../pipeline/run/loss-history';
import type { Simulation } from '../../pipeline/run/simulation';

/** How a buffer's situation is read off a run, for its headline. It runs for every frame, and changes nothing. */
export interface SituationReader<Run = Simulation, Facts = unknown, Story extends string = string> {
  /** Plain data for the buffer's words, in real units. It crosses as JSON, so it has no NaN or Infinity. */
  facts(run: Run, nowNs: number): Facts;
  /**
   * The root of a spell of one of the buffer's own causes, or of unusable records. The spell may be long past, so this
   * goes by the scenario and the journal, and not by how things stand now. `culprits.ts` knows the usual suspects.
   */
  blame(run: Run, spell: LossSpell): Blame<Story>;
  /**
   * Whether the state that loses records this way still holds. For one that comes round with each read, give the time
   * between reads too, so that a fast cycle is told as one situation. An intended cause is asked about by its name.
   */
  persists(run: Run, loss: Blame & { lastNs: number; writer: number }, nowNs: number): Persistence;
}

export interface Persistence {
  /** `recently` leaves it to whether a record was lost a short while ago. */
  holds: boolean | 'recently';
  cycleNs?: number;
}
