import { type EventRing, JOURNAL_DEPTH } from '../../pipeline/events/journal';
import { TAPE_LENGTH, TapeEntry } from '../../pipeline/ledger/delivery-tape';
import { BUCKET_COUNT, Cell, CELL_LENGTH } from '../../pipeline/ledger/survival-grid';
import { realMemoryBytes, toRealUnits } from '../../pipeline/run/report';
import type { Simulation } from '../../pipeline/run/simulation';
import type { RecordId, RunInfo } from '../protocol';
import * as tables from './core-tables';
import type { FrameWriter } from './frame-writer';

const RECENT_EVENTS = 96;
const MAX_MARKS = Math.min(40, JOURNAL_DEPTH);

function writeLedger(frame: FrameWriter, simulation: Simulation): void {
  const { ledger, sink, scenario, reporter, isEnded } = simulation;
  const real = (count: number): number => Math.round(count * scenario.scale);
  frame.add(tables.LEDGER, {
    produced: real(ledger.produced),
    delivered: real(ledger.delivered),
    held: real(ledger.held),
    inLink: real(ledger.inLink),
    lost: real(ledger.lostByAccident),
    shed: real(ledger.lostOnPurpose),
    duplicates: real(ledger.duplicates),
    unusable: real(ledger.unusable),
    producedBytes: real(ledger.producedBytes),
    deliveredBytes: real(sink.receivedBytes),
    medianDelayNs: sink.delays.quantileNs(0.5),
    p99DelayNs: sink.delays.quantileNs(0.99),
  });
  frame.add(tables.PROGRESS, { beatCount: reporter.beatCount, isEnded, memoryBytes: realMemoryBytes(simulation) });
  ledger.losses.forEach(({ count, lastWriter, lastRecord }, cause) => {
    if (count > 0) frame.add(tables.LOSSES, { cause, count: real(count), lastWriter, lastRecord });
  });
  frame.addNumbers(tables.PRODUCED_BY_WRITER, ledger.producedByWriter);
  const settled = ledger.flightResults().filter(({ isSettled }) => isSettled);
  if (settled.length > 0) frame.addValue(tables.FLIGHT, settled);
}

function writeSurvival(frame: FrameWriter, { ledger, scenario: { scale } }: Simulation): void {
  const { cells } = ledger.grid;
  for (let cell = 0, at = 0; at < cells.length; cell++, at += CELL_LENGTH) {
    if (cells[at + Cell.produced] === 0) continue;
    frame.add(tables.SURVIVAL, {
      row: Math.floor(cell / BUCKET_COUNT),
      bucket: cell % BUCKET_COUNT,
      produced: cells[at + Cell.produced] * scale,
      delivered: cells[at + Cell.delivered] * scale,
      unusable: cells[at + Cell.unusable] * scale,
      lost: cells[at + Cell.lost] * scale,
      shed: cells[at + Cell.shed] * scale,
      exampleWriter: cells[at + Cell.exampleWriter],
      exampleRecord: cells[at + Cell.exampleRecord],
    });
  }
}

function writeTape(frame: FrameWriter, { sink: { tape } }: Simulation): void {
  const { entries } = tape;
  for (let index = Math.max(0, tape.entryCount - TAPE_LENGTH); index < tape.entryCount; index++) {
    const at = tape.offsetOf(index);
    frame.add(tables.TAPE, {
      index,
      writer: entries[at + TapeEntry.writer],
      firstRecord: entries[at + TapeEntry.firstRecord],
      lastRecord: entries[at + TapeEntry.lastRecord],
      count: entries[at + TapeEntry.count],
      afterGap: entries[at + TapeEntry.afterGap],
      isUsable: entries[at + TapeEntry.isUsable],
    });
  }
}

function writeEvents(frame: FrameWriter, { reporter: { journal }, eventKinds }: Simulation): void {
  const unseen = new Set(journal.rings.values());
  const write = (ring: EventRing, offset: number): void => {
    unseen.delete(ring);
    frame.addNumbers(tables.EVENTS, [eventKinds.indexOf(ring.kind)]);
    frame.addNumbers(tables.EVENTS, ring.rows.subarray(offset, offset + ring.rowLength));
  };
  journal.visitLatest(RECENT_EVENTS, () => true, write);
  for (const ring of unseen) write(ring, ring.offsetOf(0));

  for (const ring of journal.rings.values()) {
    if (ring.kind.mark === undefined || ring.count > MAX_MARKS) continue;
    for (let age = 0; age < ring.count; age++) {
      frame.add(tables.MARKS, { atNs: ring.rows[ring.offsetOf(age) + 1], isWrap: ring.kind.mark === 'wrap' });
    }
  }
}

function writeSeries(frame: FrameWriter, { history, scenario: { scale } }: Simulation, { series }: RunInfo): void {
  const real = (values: Float64Array): Float64Array =>
    scale === 1 ? values : values.map((value, at) => toRealUnits(series[at % series.length].name, value, scale));
  const values = new Float64Array(history.width);
  history.read(values, 0);
  frame.addNumbers(tables.VALUES, real(values));
  frame.addNumbers(tables.MOVED_AT_BEAT, history.movedAtBeat);
  frame.addNumbers(tables.SAMPLES, real(history.samples.subarray(0, history.sampleCount * history.width)));
}

function writeFollowed(frame: FrameWriter, { ledger }: Simulation, { writer, number }: RecordId): void {
  const fate = ledger.fateOf(writer, number);
  const heldOrSettled = fate === 'inBuffer' || fate === 'inLink' ? fate : 'settled';
  const place = number <= ledger.producedByWriter[writer] ? heldOrSettled : 'unwritten';
  frame.add(tables.FOLLOWED, { place: tables.FOLLOWED_PLACES.indexOf(place) });
}

export function writeCoreTables(frame: FrameWriter, simulation: Simulation, info: RunInfo, followed?: RecordId): void {
  writeLedger(frame, simulation);
  writeSurvival(frame, simulation);
  writeTape(frame, simulation);
  writeEvents(frame, simulation);
  writeSeries(frame, simulation, info);
  if (followed !== undefined) writeFollowed(frame, simulation, followed);
}
