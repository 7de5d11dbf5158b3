import { memo, type ReactElement, useCallback, lazy, Suspense } from 'react';
import { contentOf } from '../../content/catalogue/buffers';
import { PENDING } from '../../content/words/format';
import { counterTextOf, STAT_GROUPS } from '../../content/words/stat-fields';
import { Segmented } from '../controls/segmented';
import { usePending } from '../engine/frame-store';
import type { LaneFrame } from '../engine/lab-frame';
import { useActiveLane } from '../state/active-lane';
import { setSceneOptions } from '../state/selection';
import { useLab } from '../state/store';
import { toggleCharted } from '../state/view';
import { defaultCharted, shownCharted } from './counter-lines';
import { type CounterNote, counterNotesOf } from './counter-notes';
import { countsLoss, formatCounter, isSet, seriesOf } from './series';
import './stats.css';

const CounterCard = lazy(async () => ({ default: (await import('./counter-card')).CounterCard }));

const SPARK_POINTS = 24;
const SPARK_WIDTH = 96;
const SPARK_HEIGHT = 24;
/** During play, several beats pass between two looks. */
const LIT_BEATS_IN_PLAY = 4;

function sparkPath(values: number[]): string {
  const stride = Math.max(1, (values.length - 1) / SPARK_POINTS);
  const points = Array.from(
    { length: Math.round((values.length - 1) / stride) + 1 },
    (_, at) => values[Math.round(at * stride)],
  );
  const top = Math.max(...points) || 1;
  const step = SPARK_WIDTH / Math.max(1, points.length - 1);
  const heights = points.map((value) => Math.round(SPARK_HEIGHT * (1 - value / top)));
  // Level stretches are left out, so a counter at rest keeps the same path and is not painted again.
  const rises = heights.map((y, at) => (at === 0 || y === heights[at - 1] ? '' : `H${Math.round(at * step)}V${y}`));
  return `M0,${heights[0]}${rises.join('')}H${SPARK_WIDTH}`;
}

interface RowProps {
  name: string;
  shown: string;
  unit: string;
  path: string;
  className: string;
  isCharted: boolean;
  onChoose(name: string): void;
}

const Row = memo(function Row({ name, shown, unit, path, className, isCharted, onChoose }: RowProps): ReactElement {
  return (
    <button
      className={className}
      data-counter={name}
      aria-pressed={isCharted}
      title={unit}
      onClick={() => onChoose(name)}
    >
      <span className="stat-name">{name}</span>
      <svg viewBox={`0 0 ${SPARK_WIDTH} ${SPARK_HEIGHT}`} preserveAspectRatio="none" aria-hidden>
        <path d={path} />
      </svg>
      <span className="stat-value">{shown}</span>
    </button>
  );
});

interface CounterProps extends Pick<RowProps, 'name' | 'isCharted' | 'onChoose'> {
  lane: LaneFrame;
  buffer: number;
  notes: CounterNote[];
}

function Counter({ lane, name, buffer, notes, isCharted, onChoose }: CounterProps): ReactElement | null {
  const isExplained = useLab(({ charted }) => charted.at(-1) === name);
  const isPlaying = useLab((state) => state.isPlaying);
  const isPending = usePending();
  const text = counterTextOf(lane.info.scenario.buffer.kind, name);
  const { value, samples, beatsSinceMove } = seriesOf(lane, name, buffer);
  if (text === undefined) return null;
  const tone = !(value > 0) ? 'muted' : countsLoss(lane, name, text) ? 'loss' : '';
  const isLit = beatsSinceMove < (isPlaying ? LIT_BEATS_IN_PLAY : 1);
  return (
    <li>
      <Row
        name={name}
        shown={isPending ? PENDING : formatCounter(value, text)}
        unit={Number.isNaN(value) ? 'Unset for this buffer' : `In ${text.unit}. Choose it to explain and chart it.`}
        path={Number.isNaN(value) ? '' : sparkPath([...samples, value])}
        className={`stat mono ${tone}${isLit ? ' lit' : ''}`}
        isCharted={isCharted}
        onChoose={onChoose}
      />
      {notes.map(
        ({ counter, text }) =>
          counter === name &&
          !isPending && (
            <p key={text} className="counter-note">
              {text}
            </p>
          ),
      )}
      <Suspense>{isExplained && <CounterCard lane={lane} name={name} text={text} value={value} />}</Suspense>
    </li>
  );
}

function groupsOf(lane: LaneFrame, buffer: number): { title: string; fields: readonly string[] }[] {
  const isFilled = (name: string): boolean => isSet(lane, name, buffer);
  const own = { title: 'Its own counters', fields: Object.keys(contentOf(lane.info.scenario.buffer.kind).counters) };
  const truth = {
    title: 'What the simulation knows',
    fields: ['utilisation', 'produced', 'delivered', 'held', 'lost', 'shed'],
  };
  // The twentieth field is V2's alone.
  const stats = STAT_GROUPS.map(({ title, fields }) => ({
    title,
    fields: fields.filter((name) => name !== 'chunks_relocated' || isFilled(name)),
  }));
  const fields = stats.flatMap((group) => group.fields);
  if (fields.every(isFilled)) return [...stats, truth, own];
  const unset = {
    title: 'BufferStats that this buffer leaves unset',
    fields: fields.filter((name) => !isFilled(name)),
  };
  return [own, { title: 'BufferStats', fields: fields.filter(isFilled) }, truth, unset];
}

/** Lists are joined into text, so that rows are left alone while they stay the same. */
function namesIn(joined: string): string[] {
  return joined === '' ? [] : joined.split(',');
}

export function StatsList(): ReactElement | null {
  const lane = useActiveLane('side');
  const wanted = useLab(({ sceneOptions }) => sceneOptions.buffer ?? 0);
  const charted = useLab((state) => state.charted);
  // A comparison's chart has a line for each lane, and defaults of its own.
  const isComparison = useLab(({ document }) => document?.lanes.length !== 1);
  const isOwnChart = lane !== undefined && !isComparison;
  const shown = (isOwnChart ? shownCharted(lane, charted, wanted) : charted).join();
  const defaults = isOwnChart ? defaultCharted(lane, wanted).join() : '';
  const choose = useCallback(
    (name: string) => toggleCharted(name, namesIn(shown), namesIn(defaults)),
    [shown, defaults],
  );
  if (lane === undefined) return null;
  const { bufferCount } = lane.info;
  const buffer = Math.min(wanted, bufferCount - 1);
  const notes = counterNotesOf(lane, buffer);
  const options = Array.from({ length: bufferCount }, (_, value) => ({
    value,
    label: bufferCount > 3 ? `${value}` : `Buffer ${value}`,
  }));
  return (
    <div className="stats-list result" data-part="stats">
      {bufferCount > 1 && (
        <Segmented
          isSmall
          label="Which buffer"
          options={options}
          value={buffer}
          onChange={(value) => setSceneOptions({ buffer: value })}
        />
      )}
      {groupsOf(lane, buffer)
        .filter(({ fields }) => fields.length > 0)
        .map(({ title, fields }) => (
          <section key={title}>
            <h3 className="heading">{title}</h3>
            <ul>
              {fields.map((name) => (
                <Counter
                  key={name}
                  lane={lane}
                  name={name}
                  buffer={buffer}
                  notes={notes}
                  isCharted={namesIn(shown).includes(name)}
                  onChoose={choose}
                />
              ))}
            </ul>
          </section>
        ))}
    </div>
  );
}
