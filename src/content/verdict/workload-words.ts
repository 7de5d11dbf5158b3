import type { Intervention, Scenario } from '../../pipeline/scenario/scenario';
import { interventionLabel } from '../catalogue/interventions';
import { demandOf } from '../settings/demand';
import { formatBytes, formatCountOf, formatMs, formatValue } from '../words/format';
import type { JudgedLane } from './findings';

const MAX_INTERVENTIONS_TOLD = 5;

/** A few words for an intervention, with its strength: "8× burst", "stall reader". */
export function interventionName(scenario: Scenario, { action, factor, sizeBytes }: Intervention): string {
  const label = interventionLabel(scenario, action).toLowerCase();
  if (typeof factor === 'number') return `${formatValue(factor, 'count')}× ${label}`;
  return typeof sizeBytes === 'number' ? `${label} of ${formatBytes(sizeBytes)}` : label;
}

function interventionWords(scenario: Scenario, intervention: Intervention): string {
  const { atMs, durationMs, writer } = intervention;
  const names = scenario.workload.groups.flatMap(({ name, writers }) => Array<string>(writers).fill(name));
  const target = typeof writer === 'number' && writer in names ? ` (${names[writer]})` : '';
  const length = typeof durationMs === 'number' ? ` for ${formatMs(durationMs)}` : '';
  return `${interventionName(scenario, intervention)}${target}${length} at ${formatMs(atMs)}`;
}

/** Those that come before the workload ends. The rest never happen. */
export function interventionsIn({ interventions, durationMs }: Scenario): Intervention[] {
  return interventions.filter(({ atMs }) => atMs < durationMs).sort((a, b) => a.atMs - b.atMs);
}

function rateWords({ scenario, measurement }: JudgedLane): string {
  const perSecond = (bytes: number): string => formatValue((bytes * 1000) / scenario.durationMs, 'bytes-per-second');
  const isEven = scenario.workload.groups.every(({ changes }) => changes.length === 0);
  if (isEven) return ` at ${perSecond(demandOf(scenario).bytes * scenario.scale)}`;
  return measurement === undefined ? '' : ` at ${perSecond(measurement.offeredBytes)} on average`;
}

/** "4 writers at 2.5 MiB/s for 60 s". */
export function workloadWords(lane: JudgedLane): string {
  const { scenario } = lane;
  return `${formatCountOf(demandOf(scenario).writers, 'writer')}${rateWords(lane)} for ${formatMs(scenario.durationMs)}`;
}

/** Each such as "stall reader for 6 s at 20 s". */
export function interventionsWords(scenario: Scenario): string[] {
  const interventions = interventionsIn(scenario);
  const untold = interventions.length - MAX_INTERVENTIONS_TOLD;
  return [
    ...interventions.slice(0, MAX_INTERVENTIONS_TOLD).map((each) => interventionWords(scenario, each)),
    ...(untold > 0 ? [formatCountOf(untold, 'more intervention')] : []),
  ];
}
