import { BUCKET_COUNT, Cell, CELL_LENGTH } from '../ledger/survival-grid';
import { realMemoryBytes, reportOf, type RunReport } from '../run/report';
import { Simulation } from '../run/simulation';
import type { Sliced } from '../run/slices';
import type { Scenario } from '../scenario/scenario';
import { CORE_INTERVENTIONS } from '../scenario/stage-settings';
import { LossWeigher } from './loss-weigher';

/** What a design costs over a whole run, in real units, with the keys of `ringscope compare --json`. */
export interface Cost {
  memory_bytes: number;
  /** The most that any of its buffers held unread, from 0 to 1. */
  peak_fill: number;
  median_delay_ns: number | null;
  p99_delay_ns: number | null;
  writes: number;
  mean_write_bytes: number;
  largest_write_bytes: number;
  /** For how long at least one writer was kept waiting. */
  writers_blocked_ns: number;
}

/** What became of the records that one row of writers wrote in one time bucket. */
export interface SurvivalCell {
  row: number;
  bucket: number;
  produced: number;
  unusable: number;
  lost: number;
  shed: number;
}

/** All that a verdict says of one run. */
export interface Measurement extends Pick<RunReport, 'ledger' | 'checks' | 'flight'> {
  cost: Cost;
  offeredBytes: number;
  /** About what share of the bytes was lost or unusable. It differs from that of the records if their sizes do. */
  lostByteShare: number;
  rowNames: string[];
  bucketCount: number;
  /** The cells in which anything was written, by row and then by time. */
  survival: SurvivalCell[];
  /** The scenario's actions that this buffer does not have. */
  ignoredActions: string[];
}

const TASKS_PER_SLICE = 20_000;

function survivalOf({ ledger: { grid }, roster }: Simulation): SurvivalCell[] {
  const cells = Array.from({ length: roster.rows.length * BUCKET_COUNT }, (_, index) => {
    const count = (field: number): number => grid.cells[index * CELL_LENGTH + field];
    return {
      row: Math.floor(index / BUCKET_COUNT),
      bucket: index % BUCKET_COUNT,
      produced: count(Cell.produced),
      unusable: count(Cell.unusable),
      lost: count(Cell.lost),
      shed: count(Cell.shed),
    };
  });
  return cells.filter(({ produced }) => produced > 0);
}

function ignoredActionsOf({ scenario, definition, ledger }: Simulation): string[] {
  const actions = scenario.interventions.filter(({ atMs }) => atMs < scenario.durationMs).map(({ action }) => action);
  return [...new Set(actions)].filter((action) =>
    action === 'trigger'
      ? ledger.flight === undefined
      : !Object.hasOwn(CORE_INTERVENTIONS, action) && !Object.hasOwn(definition.interventions, action),
  );
}

/** Runs a slice and returns its peak fill. It looks after every task, since a buffer is fullest just before a read. */
function runSliceWatchingFill(simulation: Simulation): number {
  const { adapter } = simulation;
  let peak = 0;
  for (let tasks = 0; tasks < TASKS_PER_SLICE && !simulation.isEnded; tasks++) {
    simulation.step();
    for (let buffer = 0; buffer < adapter.stats.length; buffer++) peak = Math.max(peak, adapter.utilisation(buffer));
  }
  return Math.min(1, peak);
}

/** Runs a validated scenario to its end. */
export function* measure(scenario: Scenario): Sliced<Measurement> {
  const simulation = new Simulation(scenario);
  const weigher = (simulation.reporter.observer = new LossWeigher(simulation.roster.writers.length));
  let peakFill = 0;
  while (!simulation.isEnded) {
    peakFill = Math.max(peakFill, runSliceWatchingFill(simulation));
    yield Math.min(1, simulation.clock.nowNs / simulation.durationNs);
  }
  const { costs, roster } = simulation;
  const { ledger, checks, flight, delivery } = reportOf(simulation);
  const real = (bytes: number): number => Math.round(bytes * scenario.scale);
  return {
    ledger,
    checks,
    flight,
    cost: {
      memory_bytes: realMemoryBytes(simulation),
      peak_fill: peakFill,
      median_delay_ns: delivery.median_delay_ns,
      p99_delay_ns: delivery.p99_delay_ns,
      writes: costs.writeCount,
      mean_write_bytes: real(costs.writtenBytes / Math.max(1, costs.writeCount)),
      largest_write_bytes: real(costs.largestWriteBytes),
      writers_blocked_ns: costs.blockedNs,
    },
    offeredBytes: real(simulation.ledger.producedBytes),
    lostByteShare: weigher.lostShare,
    rowNames: roster.rows.map(({ name }) => name),
    bucketCount: BUCKET_COUNT,
    survival: survivalOf(simulation),
    ignoredActions: ignoredActionsOf(simulation),
  };
}
