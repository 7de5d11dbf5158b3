import { ChevronDown, ChevronUp } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import { formatBytes, formatCount } from '../../../content/words/format';
import type { Roster } from '../../../pipeline/stages/roster';
import { type BytePage, type ByteSpan, HEX_ROW_BYTES } from '../../../worker/protocol';
import { useSize } from '../../controls/use-size';
import { hueStyle } from '../../controls/writer-dot';
import { useQuery } from '../../engine/use-query';
import { select, setSceneOptions } from '../../state/selection';
import type { ScenePanelProps } from '../kit/scene';

const ROW_HEIGHT_PX = 20;

const hex = (value: number, digits: number): string => value.toString(16).padStart(digits, '0');

/** A row's bytes, cut where its spans begin and end. */
function piecesOf({ spans }: BytePage, start: number, end: number): { from: number; to: number; span?: ByteSpan }[] {
  const pieces = [];
  let at = start;
  for (const span of spans) {
    const [from, to] = [Math.max(at, span.offset), Math.min(end, span.offset + span.length)];
    if (to <= from) continue;
    if (from > at) pieces.push({ from: at, to: from });
    pieces.push({ from, to, span });
    at = to;
  }
  return at < end ? [...pieces, { from: at, to: end }] : pieces;
}

function HexRow({ page, start, roster }: { page: BytePage; start: number; roster: Roster }): ReactElement {
  const pieces = piecesOf(page, start, Math.min(start + HEX_ROW_BYTES, page.offset + page.bytes.length));
  const starting = pieces.flatMap(({ from, span }) => (span?.offset === from ? [span] : []));
  const notes = starting.map(({ label }) => label).join(' · ');
  return (
    <div className="hex-row">
      <span className="mono muted">{hex(start, 6)}</span>
      <span className="mono hex-bytes">
        {pieces.map(({ from, to, span }) => (
          <span
            key={from}
            className={`hex-span ${span?.role ?? 'unused'}-bytes`}
            style={{ ...hueStyle(roster, span?.writer), cursor: span?.opens && 'pointer' }}
            title={span && `${span.label} (${formatBytes(span.length)})`}
            onClick={() => span?.opens && select(span.opens)}
          >
            {Array.from(page.bytes.subarray(from - page.offset, to - page.offset), (byte) => hex(byte, 2)).join(' ')}
          </span>
        ))}
      </span>
      <span className="hex-notes">{notes}</span>
    </div>
  );
}

function OffsetInput({ regionBytes, onGo }: { regionBytes: number; onGo(offset: number): void }): ReactElement {
  const [isWrong, setIsWrong] = useState(false);
  return (
    <input
      className="input mono hex-offset"
      placeholder="Go to 0x…"
      aria-label="Go to offset"
      aria-invalid={isWrong}
      title={`An offset below ${formatCount(regionBytes)}, in decimal or as 0x…`}
      onKeyDown={({ key, currentTarget }) => {
        if (key !== 'Enter') return;
        const offset = Number(currentTarget.value.replaceAll(',', ''));
        const isInside = offset >= 0 && offset < regionBytes;
        setIsWrong(!isInside);
        if (isInside) onGo(offset);
      }}
    />
  );
}

/** The buffer's real bytes, in hex, with what each run of them means. */
export function BytesView({ lane }: ScenePanelProps<unknown>): ReactElement {
  const [ref, { heightPx }] = useSize<HTMLDivElement>();
  const { options = {}, selection } = lane.request ?? {};
  const lengthBytes = Math.max(4, Math.floor(heightPx / ROW_HEIGHT_PX)) * HEX_ROW_BYTES;
  const request = { options, selection, offset: options.byteOffset, lengthBytes };
  const page = useQuery(lane.index, (session) => session.bytes(lane.index, request), request);
  const goTo = (offset: number): void => {
    const last = Math.max(0, (page?.regionBytes ?? 0) - 1);
    setSceneOptions({ byteOffset: Math.floor(Math.max(0, Math.min(last, offset)) / HEX_ROW_BYTES) * HEX_ROW_BYTES });
  };
  const shift = (bytes: number): void => goTo((options.byteOffset ?? page?.offset ?? 0) + bytes);
  // Rows with many notes are taller, so a whole page would step over some that were never in sight.
  const pageStep = Math.round(lengthBytes / HEX_ROW_BYTES / 2) * HEX_ROW_BYTES;
  const rowCount = Math.ceil((page?.bytes.length ?? 0) / HEX_ROW_BYTES);
  return (
    <div className="bytes-view">
      <div className="row">
        <h3 className="heading spacer">{page?.title}</h3>
        <button
          className="button small"
          aria-pressed={options.byteOffset === undefined}
          onClick={() => (options.byteOffset === undefined ? shift(0) : setSceneOptions({ byteOffset: undefined }))}
        >
          {selection ? 'Follow the selection' : 'Follow the writes'}
        </button>
        <OffsetInput regionBytes={page?.regionBytes ?? 0} onGo={goTo} />
        <button className="button icon" aria-label="Earlier bytes" onClick={() => shift(-pageStep)}>
          <ChevronUp />
        </button>
        <button className="button icon" aria-label="Later bytes" onClick={() => shift(pageStep)}>
          <ChevronDown />
        </button>
      </div>
      <div ref={ref} className="hex-rows" onWheel={({ deltaY }) => shift(Math.sign(deltaY) * 3 * HEX_ROW_BYTES)}>
        {page &&
          Array.from({ length: rowCount }, (_, row) => (
            <HexRow key={row} page={page} start={page.offset + row * HEX_ROW_BYTES} roster={lane.info.roster} />
          ))}
      </div>
    </div>
  );
}
