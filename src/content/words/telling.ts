import type { RunEvent } from '../../pipeline/events/journal';
import type { Roster } from '../../pipeline/stages/roster';
import type { Scenario } from '../../pipeline/scenario/scenario';
import type { Cause, CORE_EVENTS } from '../../pipeline/events/vocabulary';
import { contentOf } from '../catalogue/buffers';
import { causeTextOf } from './causes';
import { formatBytes, formatCountOf, formatNs, formatRate } from './format';
import { interventionLabel } from '../catalogue/interventions';
import { LINK_CONTENT } from '../link/link-content';
import type { Sentences, Telling } from '../types';

export interface Run {
  scenario: Scenario;
  roster: Roster;
  causes: readonly Cause[];
}

const CORE_SENTENCES: Sentences<typeof CORE_EVENTS> = {
  records_lost: ({ writer, args }, t) => `${t.writer(writer)} lost ${t.records(args.count)}: ${t.cause(args.cause)}.`,
  burst_started: ({ writer, args }, t) =>
    `Burst: ${writer < 0 ? 'every writer' : t.writer(writer)} writes ${args.factor} times as fast for ${formatNs(args.durationNs)}.`,
  huge_record: ({ writer, args }, t) =>
    `${t.writer(writer)} starts one huge ${contentOf(t.scenario.buffer.kind).recordNoun.one} of ${formatBytes(args.sizeBytes)}.`,
  workload_changed: ({ args }, t) => {
    const { name } = t.scenario.workload.groups[args.group];
    return `The workload changes: ${name} ${args.recordsPerSecond === 0 ? 'goes quiet' : `now writes ${formatRate(args.recordsPerSecond)}`}.`;
  },
  intervention_ignored: ({ args }, { scenario }) =>
    `“${interventionLabel(scenario, scenario.interventions[args.index].action)}” has nothing to act on here, so it is ignored.`,
  triggered: ({ args }) =>
    args.delayNs > 0
      ? `Trigger: something worth keeping has happened. Recording goes on for ${formatNs(args.delayNs)} first.`
      : 'Trigger: something worth keeping has happened.',
  send_failed: () => 'A send fails at the sink, and all that it carries is lost.',
  sink_failing: ({ args }) => `The sink refuses every send for ${formatNs(args.durationNs)}.`,
  workload_ended: () => 'The workload is over. What can still be read is on its way out.',
  run_ended: () => 'The run is over: nothing more will come out.',
};

function tellingOf({ scenario, roster, causes }: Run): Telling {
  const { kind } = scenario.buffer;
  const { one, many } = contentOf(kind).recordNoun;
  return {
    scenario,
    roster,
    writer: (index) => roster.writers[index]?.letter ?? '?',
    records: (count) => formatCountOf(count, one, many),
    cause: (index) => causeTextOf(kind, causes[index].name).label,
  };
}

export function sentenceOf(event: RunEvent, run: Run): string {
  const tables = [contentOf(run.scenario.buffer.kind).sentences, LINK_CONTENT.sentences, CORE_SENTENCES] as Sentences[];
  return tables.find((table) => event.name in table)?.[event.name](event, tellingOf(run)) ?? event.name;
}
