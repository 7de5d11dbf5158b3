import type { ReactElement } from 'react';
import { formatSetting, sweepablesOf } from '../../content/sizing/settings';
import { answerOf, type SizingQuestion } from '../../content/sizing/wording';
import type { Sizing, SweepPoint } from '../../pipeline/sizing/types';
import { undo } from '../state/documents';
import { setSetting } from '../state/edits';
import { closeDialog, notify } from '../state/store';

interface Props {
  question: SizingQuestion;
  sizing: Sizing;
  onSearch(path: string): void;
}

function Actions({ question: { scenario, setting }, sizing: { verdict }, onSearch }: Props): ReactElement | null {
  const show = ({ value }: SweepPoint): string => formatSetting(setting, value);
  if (verdict.kind === 'found') {
    const apply = async (point: SweepPoint): Promise<void> => {
      closeDialog();
      if (!(await setSetting(setting.path, point.value, true))) return;
      notify(`“${setting.label}” is now ${show(point)}.`, { action: { label: 'Undo', run: undo } });
    };
    const offers = verdict.isUneven && verdict.steady ? [verdict.best, verdict.steady] : [verdict.best];
    return (
      <>
        {offers.map((point) => (
          <button
            key={point.value}
            className={point === verdict.best ? 'button primary' : 'button'}
            disabled={point.value === setting.current}
            onClick={() => void apply(point)}
          >
            {point.value === setting.current ? 'Already' : 'Apply'} {show(point)}
          </button>
        ))}
      </>
    );
  }
  if (verdict.kind !== 'unreachable') return null;
  const other = sweepablesOf(scenario).find(({ path }) => path === verdict.help?.path);
  if (other === undefined) return null;
  // The other setting was seen to help with this one at its best, so that comes first.
  const needsFloor = verdict.floor.value !== setting.current;
  const searchOther = async (): Promise<void> => {
    if (!needsFloor || (await setSetting(setting.path, verdict.floor.value, true))) onSearch(other.path);
  };
  return (
    <button className="button primary" onClick={() => void searchOther()}>
      {needsFloor ? `Apply ${show(verdict.floor)}, then vary` : 'Vary'} “{other.label}”
    </button>
  );
}

export function Answer(props: Props): ReactElement {
  const { headline, details } = answerOf(props.question, props.sizing);
  return (
    <div className="size-answer">
      <div>
        <h3>{headline}</h3>
        {details.map((detail) => (
          <p key={detail}>{detail}</p>
        ))}
      </div>
      <div className="stack">
        <Actions {...props} />
      </div>
    </div>
  );
}
