import type { BufferAdapter } from '../adapters/buffer-adapter';
import type { Ledger } from '../ledger/ledger';
import { BUCKET_COUNT } from '../ledger/survival-grid';
import type { Bottleneck } from '../link/bottleneck';
import { CostedLink } from '../link/costed-link';
import type { Link } from '../link/link';
import { NONE } from '../events/vocabulary';
import type { Clock } from './clock';

/** Stands in for a cause, for records that were delivered but cannot be used. */
export const UNUSABLE = 'unusable';

/** What one cause lost within one time bucket. All that follows the workload shares a last bucket. */
export interface LossSpell {
  readonly cause: string;
  readonly bucket: number;
  readonly firstNs: number;
  /** How full the fullest buffer was as it began. */
  readonly fill: number;
  lastNs: number;
  count: number;
  /** Of the latest record lost. NONE for unusable records. */
  writer: number;
  /** What limited the link, if it was keeping the reader waiting as records were lost. */
  linkLimit: Bottleneck | undefined;
}

export interface LossHistoryHost {
  readonly clock: Clock;
  readonly ledger: Ledger;
  readonly link: Link;
  readonly adapter: BufferAdapter;
  readonly durationNs: number;
}

/** Accidental loss by when it happened, where the ledger has it by when the records were written. */
export class LossHistory {
  /** In the order in which they began. */
  readonly spells: LossSpell[] = [];
  private readonly latest = new Map<string, { spell: LossSpell; total: number }>();
  private notedCount = 0;

  constructor(private readonly host: LossHistoryHost) {}

  noteBeat(): void {
    const { lostByAccident, unusable, losses } = this.host.ledger;
    if (lostByAccident + unusable === this.notedCount) return;
    this.notedCount = lostByAccident + unusable;
    for (const { cause, count, lastWriter } of losses) {
      if (count > 0 && !cause.intended) this.note(cause.name, count, lastWriter);
    }
    if (unusable > 0) this.note(UNUSABLE, unusable, NONE);
  }

  private note(cause: string, total: number, writer: number): void {
    const { clock, link, adapter, durationNs } = this.host;
    const { nowNs } = clock;
    let latest = this.latest.get(cause);
    if (latest?.total === total) return;
    const bucket = Math.min(BUCKET_COUNT, Math.floor((nowNs * BUCKET_COUNT) / durationNs));
    if (latest?.spell.bucket !== bucket) {
      const fill = Math.max(...adapter.stats.map((_, buffer) => adapter.utilisation(buffer)));
      const spell = { cause, bucket, fill, firstNs: nowNs, lastNs: nowNs, count: 0, writer, linkLimit: undefined };
      this.spells.push(spell);
      this.latest.set(cause, (latest = { spell, total: latest?.total ?? 0 }));
    }
    const { spell } = latest;
    spell.count += total - latest.total;
    spell.lastNs = nowNs;
    spell.writer = writer;
    if (!link.hasRoom && link instanceof CostedLink) spell.linkLimit ??= link.verdict(nowNs).bottleneck;
    latest.total = total;
  }
}
