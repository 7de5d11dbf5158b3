import { max } from 'd3-array';
import { type ReactElement, useState } from 'react';
import {
  formatBytes,
  formatCount,
  formatCountOf,
  formatNs,
  formatShare,
  formatValue,
  UNSET,
} from '../../content/words/format';
import type { TraceSummary, WriterSummary } from '../../formats/trace/summary';
import type { OpenedFile } from '../../worker/files/opened-file';
import { extent, hueOf, Section } from './parts';
import './writers-panel.css';

const WRITERS_AT_FIRST = 8;
/** A slot with any data in it stays visible beside a burst. */
const LEAST_HEIGHT = 0.15;

interface Hole {
  fromNs: number;
  toNs: number;
  why: string;
}

/** A flag on a first packet means a lost start only in a buffer that overwrote something. */
function holesOf(writer: WriterSummary, { buffers }: OpenedFile, durationNs: number): Hole[] {
  const own = buffers
    .filter(({ index }) => index === (writer.buffer ?? index))
    .map(({ points }) => points.at(-1)?.fates);
  const holes = writer.gaps.map(({ fromNs = 0, toNs = durationNs, packetNumber, reasons }) => ({
    fromNs,
    toNs,
    why: `A gap before packet ${formatCount(packetNumber)}${reasons.length > 0 ? `: ${reasons.join(', ')}` : ''}`,
  }));
  if (writer.isStartMissing && own.some((fates) => fates?.overwritten)) {
    holes.push({ fromNs: 0, toNs: writer.firstNs ?? durationNs, why: 'What it wrote here is overwritten or unusable' });
  }
  if (writer.buffer !== undefined && writer.lastNs !== undefined && own[0]?.discarded) {
    holes.push({
      fromNs: writer.lastNs,
      toNs: durationNs,
      why: 'Its buffer was full, so what it wrote here is discarded',
    });
  }
  return holes;
}

function Strip({
  activity,
  holes,
  durationNs,
}: {
  activity: number[];
  holes: Hole[];
  durationNs: number;
}): ReactElement {
  const top = max(activity) ?? 0;
  const bars = activity.map((bytes, slot) =>
    bytes > 0 ? `M${slot},1h1v${-Math.max(Math.sqrt(bytes / top), LEAST_HEIGHT)}h-1z` : '',
  );
  const spans = holes.map(({ fromNs, toNs }) => `${formatNs(fromNs)} to ${formatNs(toNs)}`);
  return (
    <div
      className="open-track writer-strip"
      role="img"
      aria-label={holes.length > 0 ? `Missing: ${spans.join(', ')}` : 'Nothing missing'}
    >
      {holes.map(({ fromNs, toNs, why }, index) => (
        <span
          key={index}
          className="open-bar lost"
          style={extent(fromNs / durationNs, toNs / durationNs)}
          title={`${why} (${spans[index]})`}
        />
      ))}
      <svg viewBox={`0 0 ${activity.length} 1`} preserveAspectRatio="none" aria-hidden>
        <path d={bars.join('')} />
      </svg>
    </div>
  );
}

function detailsOf({ buffer, packets, sizeBytes, bytesPerSecond }: WriterSummary, showsBuffer: boolean): string {
  return [
    showsBuffer && buffer !== undefined && `buffer ${buffer}`,
    `${formatCountOf(packets, 'packet')}, ${formatBytes(Math.round(sizeBytes / packets))} each`,
    bytesPerSecond !== undefined && formatValue(bytesPerSecond, 'bytes-per-second'),
  ]
    .filter(Boolean)
    .join(' · ');
}

export function WritersPanel({ file, trace }: { file: OpenedFile; trace: TraceSummary }): ReactElement | null {
  const [showsAll, setShowsAll] = useState(false);
  const { writers, totals, durationNs } = trace;
  if (writers.length === 0) return null;
  const hasLoss = file.inspection.findings.some(({ severity }) => severity === 'loss');
  const countCell = (count: number): ReactElement => (
    <td className={`mono number ${count > 0 && hasLoss ? 'loss' : 'muted'}`}>{formatCount(count)}</td>
  );
  const key = (
    <span className="row muted">
      <span className="open-track open-key">
        <span className="open-bar lost" style={extent(0, 1)} />
      </span>
      missing or unusable
    </span>
  );
  return (
    <Section
      title="Writers"
      note="Shares are of the bytes that are in the file"
      tools={hasLoss && durationNs !== undefined && key}
    >
      <table className="table open-table open-writers">
        <thead>
          <tr>
            <th>Writer</th>
            <th className="number">Share</th>
            <th>
              <span className="writer-axis">
                <span>0 s</span> <span>When it wrote</span> <span>{formatNs(durationNs ?? NaN)}</span>
              </span>
            </th>
            <th className="number">Gaps</th>
            <th className="number">Unusable</th>
          </tr>
        </thead>
        <tbody>
          {writers.slice(0, showsAll ? undefined : WRITERS_AT_FIRST).map((writer, index) => (
            <tr key={writer.sequenceId} style={hueOf(index)}>
              <th scope="row" title={`${writer.name}, sequence ${writer.sequenceId}`}>
                <span className="writer-dot" /> <b>{writer.name}</b>
                <div>{detailsOf(writer, file.bufferCount > 1)}</div>
              </th>
              <td className="mono number">{formatShare(writer.share)}</td>
              <td>
                {durationNs === undefined ? (
                  UNSET
                ) : (
                  <Strip
                    activity={writer.activity}
                    holes={hasLoss ? holesOf(writer, file, durationNs) : []}
                    durationNs={durationNs}
                  />
                )}
              </td>
              {countCell(writer.gapCount)}
              {countCell(writer.unusablePackets)}
            </tr>
          ))}
        </tbody>
      </table>
      {!showsAll && writers.length > WRITERS_AT_FIRST && (
        <button className="text-button inline-button" onClick={() => setShowsAll(true)}>
          {totals.writers > writers.length ? `Show the largest ${writers.length} of` : 'Show all'}{' '}
          {formatCountOf(totals.writers, 'writer')}
        </button>
      )}
    </Section>
  );
}
