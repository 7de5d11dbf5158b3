import { type ReactElement, useState } from 'react';
import { formatBytes, formatMs, formatValue } from '../../content/words/format';
import type { NumberField } from '../../content/types';
import type { TraceConfig } from '../../formats/config/schema';
import type { SourceLoad } from '../../formats/simulate/plan-from-config';
import { MIB } from '../../units';
import type { OpenedFile } from '../../worker/files/opened-file';
import { NumberControl } from '../settings/number-control';
import { bufferKind, bufferTitle } from './buffer-panel';
import { hueOf, Section } from './parts';
import { setLoad } from './simulate';
import { useOpen } from '../state/opened-file';
import './config-panels.css';

/** The slider's range, and the wider one that a typed value may have. */
const RANGES = {
  durationMs: { unit: 'ms', min: 1000, max: 3_600_000, least: 1, most: 7 * 24 * 3_600_000 },
  bytesPerSecond: { unit: 'bytes-per-second', min: 1024, max: 64 * MIB, least: 0, most: 1024 * MIB },
  packetBytes: { unit: 'bytes', min: 24, max: 65_536, least: 24, most: 16 * MIB },
} as const;

export function ConfigPanel({ file, config }: { file: OpenedFile; config: TraceConfig }): ReactElement {
  const { writePeriodMs, buffers } = file;
  const clearMs = config.incremental_state_config?.clear_period_ms;
  const rows = [
    ...buffers.map((buffer) => [
      bufferTitle(buffer),
      `${bufferKind(buffer)} · ${buffer.sources.join(', ') || 'no source'}`,
    ]),
    ['Duration', config.duration_ms ? formatMs(config.duration_ms) : 'until it is stopped'],
    ['Read', writePeriodMs ? `into the file every ${formatMs(writePeriodMs)}` : 'once, at the end'],
    ...(config.max_file_size_bytes ? [['File size limit', formatBytes(Number(config.max_file_size_bytes))]] : []),
    ['Incremental state', clearMs ? `cleared every ${formatMs(clearMs)}` : 'never cleared'],
  ];
  return <FactsPanel title="What it asks for" rows={rows} />;
}

export function FactsPanel({ title, rows }: { title: string; rows: readonly string[][] }): ReactElement {
  return (
    <Section title={title}>
      <table className="table open-table open-facts">
        <tbody>
          {rows.map(([name, value]) => (
            <tr key={name}>
              <th scope="row">{name}</th>
              <td>{value}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </Section>
  );
}

interface QuantityProps {
  kind: keyof typeof RANGES;
  label: string;
  /** What is shown, where the label would repeat its row's name. */
  shortLabel: string;
  value: number;
  onChange(value: number): void;
}

function Quantity({ kind, label, shortLabel, value, onChange }: QuantityProps): ReactElement {
  const [problem, setProblem] = useState<string>();
  const { least, most, ...range } = RANGES[kind];
  const field: NumberField = { type: 'number', path: kind, label, help: '', ...range };
  const accept = (next: number): void => {
    const isAllowed = next >= least && next <= most;
    setProblem(
      isAllowed ? undefined : `It must be from ${formatValue(least, range.unit)} to ${formatValue(most, range.unit)}.`,
    );
    if (isAllowed) onChange(next);
  };
  return (
    <NumberControl field={field} value={value} problem={problem} onChange={accept}>
      <span className="muted">{shortLabel}</span>
    </NumberControl>
  );
}

export function RatesPanel(): ReactElement | null {
  const load = useOpen((state) => state.load);
  if (load === undefined) return null;
  const change = (index: number, part: Partial<SourceLoad>): void =>
    setLoad({ ...load, sources: load.sources.with(index, { ...load.sources[index], ...part }) });
  return (
    <Section title="Write rates" note="A config does not say these. They start as guesses, so set your own.">
      <div className="open-rates">
        {load.sources.map(({ name, buffer, bytesPerSecond, packetBytes }, index) => (
          <div key={index} style={hueOf(index)}>
            <p>
              <span className="writer-dot" /> <b>{name}</b> <span className="muted">buffer {buffer}</span>
            </p>
            <Quantity
              kind="bytesPerSecond"
              label={`${name} rate`}
              shortLabel="Rate"
              value={bytesPerSecond}
              onChange={(value) => change(index, { bytesPerSecond: value })}
            />
            <Quantity
              kind="packetBytes"
              label={`${name} packet size`}
              shortLabel="Packet size"
              value={packetBytes}
              onChange={(value) => change(index, { packetBytes: value })}
            />
          </div>
        ))}
        <div>
          <b>The recording</b>
          <Quantity
            kind="durationMs"
            label="Duration"
            shortLabel="Duration"
            value={load.durationMs}
            onChange={(durationMs) => setLoad({ ...load, durationMs })}
          />
        </div>
      </div>
    </Section>
  );
}
