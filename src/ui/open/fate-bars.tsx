import type { ReactElement } from 'react';
import { formatBytes, formatShare } from '../../content/words/format';
import type { ByteFates } from '../../worker/files/opened-file';
import { extent } from './parts';

interface Props {
  fates: ByteFates;
  sizeBytes: number | undefined;
  isMeantToWrap?: boolean;
}

/** Everything offered to a buffer on one scale: a ring loses what came first, and a discard buffer what came last. */
export function FateBars({ fates, sizeBytes, isMeantToWrap }: Props): ReactElement {
  const { written, read, overwritten, discarded } = fates;
  const accepted = Math.max(written || 0, (overwritten || 0) + (read || 0));
  const offered = accepted + (discarded || 0);
  const whole = Math.max(offered, sizeBytes ?? 0, 1);
  const rows = [
    { label: 'Buffer size', look: 'size', from: 0, bytes: sizeBytes ?? NaN },
    { label: 'Written', look: 'written', from: 0, bytes: written },
    { label: 'Overwritten', look: isMeantToWrap ? 'intended' : 'lost', from: 0, bytes: overwritten },
    { label: 'Read', look: 'read', from: overwritten || 0, bytes: read },
    { label: 'Discarded', look: 'lost', from: accepted, bytes: discarded, isEstimate: true },
  ];
  return (
    <dl className="fate-bars">
      {rows.map(({ label, look, from, bytes, isEstimate }) => (
        <div key={label} className={bytes > 0 ? (look === 'lost' ? 'loss' : '') : 'muted'}>
          <dt>{label}</dt>
          <dd className="open-track">
            {bytes > 0 && <span className={`open-bar ${look}`} style={extent(from / whole, (from + bytes) / whole)} />}
          </dd>
          <dd className="mono">
            {bytes === 0 ? 'none' : `${isEstimate && bytes > 0 ? '≈ ' : ''}${formatBytes(bytes)}`}
          </dd>
          <dd className="mono">{look !== 'size' && written > 0 && bytes > 0 && formatShare(bytes / offered)}</dd>
        </div>
      ))}
    </dl>
  );
}
