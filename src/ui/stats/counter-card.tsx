import type { ReactElement } from 'react';
import { contentOf } from '../../content/catalogue/buffers';
import { formatCount } from '../../content/words/format';
import type { CounterText } from '../../content/types';
import type { LaneFrame } from '../engine/lab-frame';
import { lossesOf } from '../pipeline/stage-figures';
import { explainRecord } from '../state/selection';

const MEANS_LOSS = { yes: 'Yes.', maybe: 'Not by itself.', no: 'No.' };

interface Props {
  lane: LaneFrame;
  name: string;
  text: CounterText;
  value: number;
}

/** What a counter counts, whether it means loss, and what to do about it. */
export function CounterCard({ lane, name, text, value }: Props): ReactElement {
  const causes = contentOf(lane.info.scenario.buffer.kind).counterCauses[name] ?? [];
  const losses = lossesOf(lane).filter((loss) => (name === 'lost' ? !loss.intended : causes.includes(loss.name)));
  const exact =
    text.unit === 'share' ? 'A share of the buffer.' : `So far: ${formatCount(value)}. It counts ${text.unit}.`;
  return (
    <div className="counter-card">
      <p>
        {Number.isNaN(value)
          ? `Unset: this buffer has no such thing. Elsewhere: ${text.counts}`
          : `${text.counts} ${exact}`}
      </p>
      <p>
        <b>Loss?</b> {MEANS_LOSS[text.meansLoss]} {text.remedy}
      </p>
      {losses.map(({ name: cause, count, label, example }) => (
        <button key={cause} className="text-button inline-button" onClick={() => explainRecord(example)}>
          Why? {formatCount(count)} {label}
        </button>
      ))}
    </div>
  );
}
