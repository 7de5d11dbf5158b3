import { type ReactElement, useState } from 'react';
import { GOAL_CHOICES, type Sweepable } from '../../content/sizing/settings';
import type { Goal } from '../../pipeline/sizing/types';
import { Segmented } from '../controls/segmented';

export interface Choices {
  path: string;
  goalKind: Goal['kind'];
  /** As typed, for each goal that takes an amount. */
  amounts: Record<Goal['kind'], string>;
  seedCount: number;
}

interface Props {
  settings: readonly Sweepable[];
  choices: Choices;
  waitsForTrigger: boolean;
  onChange(changes: Partial<Choices>): void;
}

const SEED_COUNTS = [1, 3, 5, 10, 20];

export function SearchForm({ settings, choices, waitsForTrigger, onChange }: Props): ReactElement {
  const { path, goalKind, amounts, seedCount } = choices;
  const [typed, setTyped] = useState<string>();
  const commit = (): void => {
    if (typed !== undefined) onChange({ amounts: { ...amounts, [goalKind]: typed } });
    setTyped(undefined);
  };
  return (
    <div className="size-form">
      <label className="size-setting">
        <span className="heading">Vary</span>
        <select className="input" value={path} onChange={({ target }) => onChange({ path: target.value })}>
          {settings.map((setting) => (
            <option key={setting.path} value={setting.path}>
              {setting.label}
            </option>
          ))}
        </select>
      </label>
      <div>
        <span className="heading">{waitsForTrigger ? 'Goal, before the trigger' : 'Goal'}</span>
        <div className="row">
          <Segmented
            label="Goal"
            options={GOAL_CHOICES}
            value={goalKind}
            onChange={(kind) => onChange({ goalKind: kind })}
          />
          <input
            className="input mono size-amount"
            aria-label={goalKind === 'under' ? 'Share that may be lost' : 'Time to keep'}
            disabled={goalKind === 'no-loss'}
            spellCheck={false}
            value={typed ?? amounts[goalKind]}
            onChange={({ target }) => setTyped(target.value)}
            onBlur={commit}
            onKeyDown={({ key }) => key === 'Enter' && commit()}
          />
        </div>
      </div>
      <label title="Each value is run once for each seed, and must meet the goal every time.">
        <span className="heading">Seeds</span>
        <select
          className="input"
          value={seedCount}
          onChange={({ target }) => onChange({ seedCount: Number(target.value) })}
        >
          {SEED_COUNTS.map((count) => (
            <option key={count}>{count}</option>
          ))}
        </select>
      </label>
    </div>
  );
}
