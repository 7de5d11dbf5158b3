import type { GAP_KINDS } from '../../pipeline/flight/flight-log';
import type { CauseText } from '../types';
import { formatNs } from '../words/format';

const GAP_TEXTS: Record<(typeof GAP_KINDS)[number], string> = {
  unusable: 'arrived unusable',
  not_yet_in_buffer: 'had not reached the buffer when the snapshot was taken',
};

export interface Kept {
  usableNs: number;
  oldestNs: number;
  limitedBy: string | undefined;
}

/** As a figure: "4.2 s kept". */
export function keptFigure({ usableNs }: Pick<Kept, 'usableNs'>): string {
  return `${formatNs(usableNs)} kept`;
}

export function keptText({ usableNs }: Pick<Kept, 'usableNs'>): string {
  return usableNs > 0
    ? `${formatNs(usableNs)} before the trigger were kept`
    : 'No usable time before the trigger was kept';
}

/** Why no more was kept, in whole sentences. */
export function keptDetails(kept: Kept, causeText: (name: string) => CauseText): string[] {
  const { usableNs, oldestNs, limitedBy } = kept;
  if (limitedBy === undefined && usableNs === 0) return ['Nothing was recorded before it.'];
  const fate = Object.hasOwn(GAP_TEXTS, limitedBy ?? '') ? GAP_TEXTS[limitedBy as keyof typeof GAP_TEXTS] : undefined;
  const record = usableNs > 0 ? 'The last record before that' : 'The last record before it';
  return [
    limitedBy === undefined
      ? 'That is all of the run until then.'
      : `${record} ${fate ?? `is missing: ${causeText(limitedBy).label}`}.`,
    oldestNs > usableNs * 1.05 && `Some usable records are up to ${formatNs(oldestNs)} old, with gaps.`,
  ].filter((sentence) => sentence !== false);
}
