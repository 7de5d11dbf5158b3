import { describe, expect, test } from 'vitest';
import { REGION_ERRORS } from '../../pipeline/spsc/vocabulary';
import { expectSoundRun, runScenario } from '../../pipeline/testing/run-properties';
import { presets } from './presets';

const [ktrace, manual] = presets;

describe('the spsc preset', () => {
  const { events, report } = runScenario(ktrace.scenario);
  const first = (name) => events.find((event) => event.name === name);

  test('is sound', () => expect(expectSoundRun(ktrace.scenario).ledger.delivered).toBeGreaterThan(0));

  test('keeps a reservation open for long enough to watch', () => {
    const { writer, atNs } = events.find(({ name, firstRecord }) => name === 'reserved' && firstRecord === 1);
    const commit = events.find((event) => event.name === 'committed' && event.writer === writer && event.atNs > atNs);
    expect(commit.atNs - atNs).toBeGreaterThan(200e6);
  });

  test('splits a reservation, and wraps a pointer', () => {
    expect(first('reserved_split').args.firstPieceBytes).toBeLessThan(first('reserved_split').args.sizeBytes);
    expect(first('pointer_wrapped').args.writePointer).toBeLessThan(first('pointer_wrapped').args.readPointer);
  });

  test('fails a second copy, then drops records, and reports every one in a summary', () => {
    expect(first('copy_failed').args.copyNumber).toBe(2);
    expect(first('dropped').atNs).toBeGreaterThan(first('copy_failed').atNs);
    expect(report.counters['drop_stats.num_records']).toBe(report.counters.records_dropped);
  });

  test('interns names until the region is out of memory, and drains a ring', () => {
    expect(report.counters.next_id).toBeGreaterThan(5);
    expect(REGION_ERRORS[first('allocate_failed').args.error]).toBe('OutOfMemory');
    expect(report.ledger.lost.drained).toBeGreaterThan(0);
  });
});

test('the manual preset starts paused, and does nothing by itself', () => {
  const { events } = runScenario(manual.scenario);
  expect(manual.startsPaused).toBe(true);
  expect(events.map(({ name }) => name)).toEqual(['workload_ended', 'run_ended']);
});
