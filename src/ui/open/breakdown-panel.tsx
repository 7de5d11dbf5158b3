import { type ReactElement, useState } from 'react';
import { formatBytes, formatShare } from '../../content/words/format';
import type { Breakdown, ByteShare } from '../../formats/breakdown';
import { extent, Section } from './parts';

const SHOWN_AT_FIRST = 4;
const HEADINGS = { sources: 'Data source', processes: 'Process', categories: 'Track-event category' };

function Bars({ heading, shares }: { heading: string; shares: readonly ByteShare[] }): ReactElement {
  return (
    <div className="stack">
      <h4 className="heading">{heading}</h4>
      <dl className="fate-bars share-bars">
        {shares.map(({ name, sizeBytes, share }) => (
          <div key={name}>
            <dt title={name}>{name}</dt>
            <dd className="open-track">
              <span className="open-bar read" style={extent(0, share)} />
            </dd>
            <dd className="mono">{formatBytes(sizeBytes)}</dd>
            <dd className="mono">{formatShare(share)}</dd>
          </div>
        ))}
      </dl>
    </div>
  );
}

export function BreakdownPanel({ breakdown, note }: { breakdown: Breakdown; note: string }): ReactElement | null {
  const [showsAll, setShowsAll] = useState(false);
  const kinds = (Object.keys(HEADINGS) as (keyof Breakdown)[]).filter((kind) =>
    breakdown[kind].some(({ name }) => !name.startsWith('(')),
  );
  if (kinds.length === 0) return null;
  return (
    <Section title="Who filled it" note={note}>
      {kinds.map((kind) => (
        <Bars
          key={kind}
          heading={HEADINGS[kind]}
          shares={breakdown[kind].slice(0, showsAll ? undefined : SHOWN_AT_FIRST)}
        />
      ))}
      {!showsAll && kinds.some((kind) => breakdown[kind].length > SHOWN_AT_FIRST) && (
        <button className="text-button inline-button" onClick={() => setShowsAll(true)}>
          Show the smaller ones
        </button>
      )}
    </Section>
  );
}
