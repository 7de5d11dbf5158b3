import { pairs } from 'd3-array';
import { type ReactElement, useState } from 'react';
import type { StatField } from '../../buffers/buffer-stats';
import { formatBytes, formatCount, formatRate, UNSET } from '../../content/words/format';
import { STAT_GROUPS, STAT_TEXTS } from '../../content/words/stat-fields';
import type { BufferPoint, BufferView } from '../../worker/files/opened-file';
import { Term } from '../controls/popover';
import { Segmented } from '../controls/segmented';
import { type Line, LineChart } from '../stats/line-chart';
import { FateBars } from './fate-bars';
import { Section } from './parts';
import './buffer-panel.css';

const FATES = ['written', 'read', 'overwritten', 'discarded'] as const;
const MODES = [
  { value: 'totals', label: 'Totals' },
  { value: 'rates', label: 'Rates' },
] as const;

type Mode = (typeof MODES)[number]['value'];

export function bufferTitle({ index, name }: BufferView): string {
  return name ? `Buffer ${index} “${name}”` : `Buffer ${index}`;
}

export function bufferKind({ sizeBytes, policy, version }: BufferView): string {
  return [sizeBytes !== undefined && formatBytes(sizeBytes), version === 2 && 'experimental V2', policy]
    .filter(Boolean)
    .join(' ');
}

export function formatStat(field: StatField, value: number | bigint | undefined): string {
  if (value === undefined) return UNSET;
  return STAT_TEXTS[field].unit === 'bytes' ? formatBytes(Number(value)) : value.toLocaleString('en-US');
}

export function StatName({ field }: { field: StatField }): ReactElement {
  const { counts, remedy, meansLoss } = STAT_TEXTS[field];
  return (
    <Term word={field}>
      <p>{counts}</p>
      {meansLoss !== 'no' && <p>{remedy}</p>}
    </Term>
  );
}

function Counters({
  point: { stats, fates },
  isMeantToWrap,
}: {
  point: BufferPoint;
  isMeantToWrap: boolean;
}): ReactElement {
  const lookOf = (field: StatField): string => {
    if (!stats[field]) return 'muted';
    const isHarmless =
      field === 'chunks_discarded' ? fates.discarded === 0 : isMeantToWrap && field.endsWith('overwritten');
    return STAT_TEXTS[field].meansLoss === 'yes' && !isHarmless ? 'loss' : '';
  };
  return (
    <div className="open-stats">
      <h4>
        BufferStats <span className="muted">at the end. A dash is a field that the file does not set.</span>
      </h4>
      <dl className="open-counters mono">
        {STAT_GROUPS.flatMap(({ fields }) => fields).map((field) => (
          <div key={field} className={lookOf(field)} data-field={field}>
            <dt>
              <StatName field={field} />
            </dt>
            <dd title={stats[field]?.toLocaleString('en-US') ?? 'Not in the file'}>
              {formatStat(field, stats[field])}
            </dd>
          </div>
        ))}
      </dl>
    </div>
  );
}

/** A rate holds over the interval that ends at its point, and the chart steps after each point. */
function toRates(totals: [number, number][]): [number, number][] {
  const intervals = pairs(totals).filter(([[fromNs], [toNs]]) => toNs > fromNs);
  const rates = intervals.map(([[fromNs, from], [toNs, to]]): [number, number] => [
    fromNs,
    ((to - from) * 1e9) / (toNs - fromNs),
  ]);
  return rates.length === 0 ? [] : [...rates, [totals[totals.length - 1][0], rates[rates.length - 1][1]]];
}

function History({ points }: { points: readonly BufferPoint[] }): ReactElement {
  const [chosen, setChosen] = useState<StatField | ''>('');
  const [mode, setMode] = useState<Mode>('totals');
  const hasTimes = points.every(({ atNs }, index) => atNs !== undefined && atNs >= (points[index - 1]?.atNs ?? 0));
  const timeOf = ({ atNs = 0, ordinal }: BufferPoint): number => (hasTimes ? atNs : ordinal * 1e9);
  const isRate = mode === 'rates' && hasTimes;
  const lineOf = (label: string, style: number, isLoss: boolean, valueOf: (point: BufferPoint) => number): Line => {
    const totals = points.map((point): [number, number] => [timeOf(point), valueOf(point)]);
    return { label, style, isLoss, points: isRate ? toRates(totals) : totals };
  };
  const lines = chosen
    ? [lineOf(chosen, 0, STAT_TEXTS[chosen].meansLoss === 'yes', ({ stats }) => Number(stats[chosen] ?? 0))]
    : FATES.map((fate, index) => lineOf(fate, index % 2, index >= 2, ({ fates }) => fates[fate])).filter(
        (line) => !line.isLoss || line.points.some(([, value]) => value > 0),
      );
  const isBytes = chosen === '' || STAT_TEXTS[chosen].unit === 'bytes';
  const formats = isBytes ? [formatBytes, (value: number) => `${formatBytes(value)}/s`] : [formatCount, formatRate];
  return (
    <div className="open-history">
      <div className="row">
        <select
          className="input"
          aria-label="Counter to chart"
          value={chosen}
          onChange={({ currentTarget }) => setChosen(currentTarget.value as StatField)}
        >
          <option value="">Where the bytes went</option>
          {STAT_GROUPS.flatMap(({ fields }) => fields).map((field) => (
            <option key={field}>{field}</option>
          ))}
        </select>
        <span className="muted spacer">
          {hasTimes
            ? 'Each point was taken just after a read.'
            : 'The points have no times, so they are drawn a second apart.'}
        </span>
        {hasTimes && <Segmented label="Chart" options={MODES} value={mode} onChange={setMode} isSmall />}
      </div>
      <LineChart
        title={isRate ? 'Rates' : 'Totals'}
        lines={lines}
        durationNs={timeOf(points[points.length - 1])}
        format={formats[Number(isRate)]}
        isBytes={isBytes}
        isStepped={isRate}
        minTop={1}
      />
    </div>
  );
}

export function BufferPanel({ buffer }: { buffer: BufferView }): ReactElement {
  const { points, sources, sizeBytes, isMeantToWrap } = buffer;
  const last = points[points.length - 1];
  return (
    <Section title={bufferTitle(buffer)} note={[bufferKind(buffer), sources.join(', ')].filter(Boolean).join(' · ')}>
      <FateBars fates={last.fates} sizeBytes={sizeBytes} isMeantToWrap={isMeantToWrap} />
      {points.length > 1 && <History points={points} />}
      <Counters point={last} isMeantToWrap={isMeantToWrap} />
    </Section>
  );
}
