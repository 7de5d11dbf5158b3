import { CircleCheck, Info, TriangleAlert } from 'lucide-react';
import { type ReactElement, useEffect, useRef } from 'react';
import { formatCountOf } from '../../content/words/format';
import type { ConfigLine } from '../../formats/config/outline';
import type { Inspection } from '../../formats/inspection';
import { JobProgress } from '../jobs/job-progress';
import { useOpen } from '../state/opened-file';
import { CopyButton } from './copy-button';
import { Section } from './parts';
import { cancelTrial } from './reading';
import './advice-panel.css';

const ICONS = { mended: CircleCheck, 'still-loses': TriangleAlert, 'not-reproduced': Info };
/** Copying still gives them all. */
const MOST_LINES_SHOWN = 2000;

function MarkedConfig({ lines }: { lines: readonly ConfigLine[] }): ReactElement {
  const box = useRef<HTMLPreElement>(null);
  // In a long config, the first change may be far down.
  useEffect(() => {
    const first = box.current?.querySelector('mark');
    if (box.current && first) box.current.scrollTop = first.offsetTop - box.current.clientHeight / 3;
  }, [lines]);
  return (
    <pre ref={box} className="mono marked-config" tabIndex={0} role="group" aria-label="The mended config">
      {lines.slice(0, MOST_LINES_SHOWN).map(({ text, mark }, index) =>
        mark === undefined ? (
          `${text}\n`
        ) : (
          <mark key={index}>
            <b>{text}</b>
            {`  # ${mark}\n`}
          </mark>
        ),
      )}
    </pre>
  );
}

export function AdvicePanel({ inspection: { mended, trial } }: { inspection: Inspection }): ReactElement | null {
  const progress = useOpen((state) => state.trialProgress);
  if (!mended && !trial && progress === undefined) return null;
  const Icon = trial && ICONS[trial.outcome];
  const changes = mended?.lines.filter(({ mark }) => mark).length ?? 0;
  return (
    <Section
      title={mended ? 'The mended config' : 'The advice, tried'}
      note={mended && `${formatCountOf(changes, 'change')}, marked`}
      tools={mended && <CopyButton text={`${mended.text}\n`} what="mended config" hasLabel />}
    >
      {progress !== undefined && <JobProgress label="Trying the advice" share={progress} onCancel={cancelTrial} />}
      {Icon && (
        <p className="advice-trial" role="status">
          <Icon aria-hidden /> {trial.sentence}
        </p>
      )}
      {mended && <MarkedConfig lines={mended.lines} />}
      {mended?.isWhole === false && (
        <p className="muted">The original has fields that cannot be written out here. Comments say where they go.</p>
      )}
    </Section>
  );
}
