import { Trash2 } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import { findIntervention, interventionLabel } from '../../content/catalogue/interventions';
import { interventionFields, timeField } from '../../content/settings/intervention-form';
import { formatMs } from '../../content/words/format';
import type { Intervention } from '../../pipeline/scenario/scenario';
import { msToNs } from '../../units';
import type { RunInfo } from '../../worker/protocol';
import { NumberControl, ProblemText } from '../settings/number-control';
import { editInterventions, INTERVENTIONS_PATH, removeIntervention } from '../state/edits';
import { useLab } from '../state/store';
import { jumpTo } from '../state/transport';
import type { PlacedIntervention } from './draw-timeline';

interface Props {
  info: RunInfo;
  intervention: PlacedIntervention;
}

function TargetPicker({
  info: { scenario, roster },
  intervention: { action, writer, index },
}: Props): ReactElement | null {
  const anyWriter = findIntervention(scenario, action)?.anyWriter;
  if (anyWriter === undefined && writer === undefined) return null;
  const aim = (value: string): void =>
    void editInterventions({ [index]: { writer: value === '' ? undefined : Number(value) } });
  return (
    <label className="field-head">
      Target
      <select className="input" value={String(writer ?? '')} onChange={({ currentTarget }) => aim(currentTarget.value)}>
        {anyWriter !== undefined && <option value="">{anyWriter}</option>}
        {roster.writers.map(({ letter, name }, each) => (
          <option key={each} value={each}>
            {letter} {name}
          </option>
        ))}
        {Number(writer) >= roster.writers.length && <option value={Number(writer)}>A writer that was removed</option>}
      </select>
    </label>
  );
}

function OneEditor({ info, intervention }: Props): ReactElement {
  const { scenario } = info;
  const { index, action, atMs } = intervention;
  const [timeProblem, setTimeProblem] = useState<string>();
  const change = (changes: Partial<Intervention>): void => void editInterventions({ [index]: changes });
  const move = (toMs: number): void => {
    const isInRun = toMs >= 0 && toMs < scenario.durationMs;
    setTimeProblem(
      isInRun ? undefined : `Not changed: it must come before the workload ends, at ${formatMs(scenario.durationMs)}.`,
    );
    if (isInRun) change({ atMs: toMs });
  };
  const label = interventionLabel(scenario, action);
  return (
    <div className="intervention-editor" role="group" aria-label={label}>
      <div className="row">
        <b className="spacer">{label}</b>
        <button className="button small" onClick={() => jumpTo({ atNs: msToNs(atMs), beat: 1 })}>
          Go to it
        </button>
        <button className="button small" onClick={() => removeIntervention(index)}>
          <Trash2 />
          Remove
        </button>
      </div>
      {/* A slider for the time would move this editor under the hand. Its mark on the timeline is the slider. */}
      <NumberControl isTypedOnly field={timeField(scenario)} value={atMs} problem={timeProblem} onChange={move}>
        Time
      </NumberControl>
      {interventionFields(scenario, intervention).map((field) => (
        <NumberControl
          key={field.path}
          field={field}
          value={Number(intervention[field.path])}
          problem={undefined}
          onChange={(value) => change({ [field.path]: value })}
        >
          {field.label}
        </NumberControl>
      ))}
      <TargetPicker info={info} intervention={intervention} />
    </div>
  );
}

/** The time, length, strength and target of the interventions under one mark. */
export function InterventionEditor({ info, group }: { info: RunInfo; group: PlacedIntervention[] }): ReactElement {
  const refusal = useLab(({ problems }) => problems.find(({ path }) => path === INTERVENTIONS_PATH)?.message);
  return (
    <>
      {group.map((intervention) => (
        <OneEditor key={intervention.index} info={info} intervention={intervention} />
      ))}
      <ProblemText text={refusal && `Not changed: ${refusal.replace(/^interventions\.\d+\.\w+/, 'it')}.`} />
      <p className="muted">Drag the mark to move it, or the end of its bar to change its length.</p>
    </>
  );
}
