import { RecordKind } from '../../buffers/perfetto/central/central-buffer';
import type { TraceWriter } from '../../buffers/perfetto/trace-writer';
import { formatBytes, formatClock, formatCount, formatCountOf } from '../../content/words/format';
import { BLOCKAGES, LOSS_REASONS } from '../../content/perfetto/phrases';
import { JOURNAL_DEPTH } from '../../pipeline/events/journal';
import { PERFETTO_EVENTS } from '../../pipeline/perfetto/vocabulary';
import type { Inspection, InspectionSection, SubjectOf } from '../protocol';
import { chunkName, chunkSubject, type PerfettoRun } from './lookups';
import { recordsIn } from './ring-walk';

const ROWS_LISTED = 48;
const LISTED_BYTES = ROWS_LISTED * 4096;
const REASONS_LISTED = 8;

const THREAD_STATES = {
  idle: 'between packets',
  writing: 'in the middle of a packet',
  stalled: 'stalled, waiting for a free page',
  dropping: 'dropping: it found no free page',
  dead: 'dead',
};

/** The reasons that V2 has lately raised for a sequence, or for one of its chunks. */
export function lossReasonsSection(run: PerfettoRun, writer: TraceWriter, chunkId?: number): InspectionSection[] {
  const rows = run.reporter.journal
    .latest(JOURNAL_DEPTH, (kind) => kind === PERFETTO_EVENTS.loss_reason_raised)
    .filter((event) => event.writer === writer.index && (chunkId ?? event.args.chunkId) === event.args.chunkId)
    .filter((event, index, all) => index === 0 || all[index - 1].args.reason !== event.args.reason)
    .slice(0, REASONS_LISTED)
    .map(({ atNs, args: { reason } }) => {
      const { name, meaning } = LOSS_REASONS[reason];
      return { cells: [formatClock(atNs, run.durationNs), `DATA_LOSS_${name} (${reason}): ${meaning}`], isLoss: true };
    });
  return rows.length === 0
    ? []
    : [{ title: 'V2’s loss reasons, which the next packet carries', columns: ['Raised', 'Reason'], rows }];
}

export function inspectWriter(run: PerfettoRun, writer: TraceWriter): Inspection {
  const { index, config } = writer;
  const { letter, name } = run.roster.writers[index];
  const { state, backlog } = run.adapter.threads[index];
  const held =
    writer.page < 0
      ? { value: 'no chunk' }
      : { value: chunkName(run, index, writer.chunkId), opens: chunkSubject(index, writer.chunkId) };
  const latest = run.ledger.producedByWriter[index];
  const facts = [
    { label: 'State', value: THREAD_STATES[state], isLoss: state === 'dropping' },
    { label: 'Ids', value: `producer ${writer.producer.index + 1}, writer ${writer.id}` },
    { label: 'Target', value: `buffer ${config.buffer}` },
    { label: 'Holds', ...held },
    {
      label: 'Latest packet',
      value: formatCount(latest),
      opens: latest > 0 ? ({ type: 'record', writer: index, number: latest } as const) : undefined,
    },
    { label: 'Backlog', value: formatCountOf(backlog.length, 'packet') },
    {
      label: 'Next read',
      value: BLOCKAGES[run.adapter.service.buffers[config.buffer].obstacleOf(writer.sequence)].replace(
        'nothing is left',
        'nothing is in its way',
      ),
    },
  ];
  return {
    title: `Writer ${letter} (${name})`,
    writer: index,
    sections: [{ title: 'Now', facts }, ...lossReasonsSection(run, writer)],
  };
}

/** The records in a range of a ring: padding, or a band of a large buffer. */
export function inspectRange(run: PerfettoRun, subject: SubjectOf<'range'>): Inspection | undefined {
  const [buffer, from, to] = [Number(subject.buffer), Number(subject.from), Number(subject.to)];
  if (run.adapter.service.buffers[buffer] === undefined || !(from >= 0 && to > from)) return undefined;
  const records = (recordsIn(run, buffer, from, Math.min(to, from + LISTED_BYTES), LISTED_BYTES) ?? []).slice(
    0,
    ROWS_LISTED,
  );
  const rows = records.map(({ kind, sequence, chunkId, offset, sizeBytes, unread }) => {
    const place = [formatCount(offset), formatBytes(sizeBytes)];
    if (kind === RecordKind.PADDING) return { cells: ['padding', ...place, ''] };
    const writer = run.adapter.writerOf(sequence);
    const state = kind === RecordKind.FREED ? 'freed' : unread ? 'unread' : 'read';
    return { cells: [chunkName(run, writer, chunkId), ...place, state], opens: chunkSubject(writer, chunkId) };
  });
  const last = records.at(-1);
  const title = last && last.offset + last.sizeBytes < to ? 'The first records there' : 'The records there';
  return {
    title: `${formatBytes(to - from)} at offset ${formatCount(from)}`,
    sections: [
      last
        ? { title, columns: ['Record', 'Offset', 'Size', 'State'], rows }
        : { title: 'Now', text: 'Nothing has been written here yet.' },
    ],
  };
}

export function inspectSnapshot({
  adapter: { lastSnapshot },
  roster,
  durationNs,
}: PerfettoRun): Inspection | undefined {
  if (lastSnapshot === undefined) return undefined;
  const { atNs, packetCount, sizeBytes, writers } = lastSnapshot;
  const rows = [...writers].slice(0, ROWS_LISTED).map(([writer, { count, firstRecord, lastRecord }]) => ({
    cells: [
      roster.writers[writer].letter,
      formatCount(count),
      `${formatCount(firstRecord)} to ${formatCount(lastRecord)}`,
    ],
  }));
  const text = `${formatCountOf(packetCount, 'packet')}, ${formatBytes(sizeBytes)}, read from a clone. The session lost nothing by it.`;
  return {
    title: `Snapshot at ${formatClock(atNs, durationNs)}`,
    sections: [
      { title: 'Contents', text },
      { title: 'By writer', columns: ['Writer', 'Packets', 'Numbers'], rows },
    ],
  };
}
