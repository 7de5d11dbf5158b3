import type { ReactElement } from 'react';
import { formatBytes, formatCount, formatNs } from '../../content/words/format';
import type { FxtSummary } from '../../formats/fxt/fxt-reader';
import { extent, hueOf, Section } from './parts';

const PROVIDERS_SHOWN = 200;

export function FxtPanels({ fxt: { providers, recordCounts } }: { fxt: FxtSummary }): ReactElement {
  const most = Math.max(...Object.values(recordCounts));
  const note =
    providers.length > PROVIDERS_SHOWN ? `The first ${PROVIDERS_SHOWN} of ${formatCount(providers.length)}` : undefined;
  return (
    <>
      <Section title="Providers" note={note}>
        <table className="table open-table">
          <thead>
            <tr>
              <th>Provider</th>
              {['Records', 'Size', 'Events', 'Span', 'Unusable', 'Overflow marks'].map((title) => (
                <th key={title} className="number">
                  {title}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {providers.slice(0, PROVIDERS_SHOWN).map((provider, index) => (
              <tr key={provider.id} style={hueOf(index)}>
                <th scope="row">
                  <span className="writer-dot" /> <b>Provider {provider.id}</b> {provider.name}
                </th>
                <td className="mono number">{formatCount(provider.records)}</td>
                <td className="mono number">{formatBytes(provider.sizeBytes)}</td>
                <td className="mono number">{formatCount(provider.events)}</td>
                <td className="mono number">{formatNs(provider.spanNs ?? NaN)}</td>
                {[provider.unusableEvents, provider.overflowMarks].map((count, column) => (
                  <td key={column} className={`mono number ${count > 0 ? 'loss' : 'muted'}`}>
                    {formatCount(count)}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </Section>
      <Section title="Records" note="By type">
        <dl className="fate-bars record-bars">
          {Object.entries(recordCounts).map(([type, count]) => (
            <div key={type}>
              <dt>{type.replace('_', ' ')}</dt>
              <dd className="open-track">
                <span className="open-bar read" style={extent(0, count / most)} />
              </dd>
              <dd className="mono">{formatCount(count)}</dd>
            </div>
          ))}
        </dl>
      </Section>
    </>
  );
}
