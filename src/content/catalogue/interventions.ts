import type { Scenario } from '../../pipeline/scenario/scenario';
import { bufferContents, contentOf } from './buffers';
import { partOfRunMs } from '../settings/demand';
import type { InterventionButton } from '../types';

function hasNoWriters({ workload }: Scenario): boolean {
  return workload.groups.length === 0;
}

function commonButtons(recordNoun: string): InterventionButton[] {
  return [
    {
      action: 'burst',
      label: 'Burst',
      anyWriter: 'Every writer',
      isHidden: hasNoWriters,
      help: 'Every writer writes eight times as fast, for a moment.',
      parameters: (scenario) => ({ durationMs: partOfRunMs(scenario, 25) }),
    },
    {
      action: 'huge-record',
      isHidden: hasNoWriters,
      label: `Huge ${recordNoun}`,
      help: `One writer writes a ${recordNoun} of the size that its group calls huge.`,
      parameters: ({ workload: { groups } }, writer) => {
        const sizes = groups.flatMap((group) => Array<number>(group.writers).fill(group.hugeSizeBytes));
        return { writer, sizeBytes: sizes[writer] };
      },
    },
  ];
}

const FAIL_SINK: InterventionButton = {
  action: 'fail-sink',
  isHidden: hasNoWriters,
  label: 'Fail the sink',
  help: 'Every send fails for a while, and what it carries is lost.',
  advanced: true,
  parameters: (scenario) => ({ durationMs: partOfRunMs(scenario, 6) }),
};

export function interventionsOf(bufferKind: string): InterventionButton[] {
  const { recordNoun, interventions } = contentOf(bufferKind);
  return [...commonButtons(recordNoun.one), ...interventions, FAIL_SINK];
}

/** It may be another buffer's, since lanes share their interventions. */
export function findIntervention({ buffer }: Scenario, action: string): InterventionButton | undefined {
  const buttons = [...interventionsOf(buffer.kind), ...bufferContents().flatMap(({ interventions }) => interventions)];
  return buttons.find((button) => button.action === action);
}

export function interventionLabel(scenario: Scenario, action: string): string {
  return findIntervention(scenario, action)?.label ?? action;
}
