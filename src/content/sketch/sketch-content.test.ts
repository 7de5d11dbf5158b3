import { expect, test } from 'vitest';
import { parseScenario } from '../../pipeline/scenario/parse-scenario';
import { runScenario } from '../../pipeline/testing/run-properties';
import { withSetting } from '../catalogue/buffers';
import { stopsOf } from '../settings/quantity';
import { SKETCH_COMPARISONS } from './comparisons';
import { presets } from './presets';
import { prose } from './prose';
import { fieldsOf } from './settings-form';

test.each(presets)('from $name, every choice on offer gives a valid sketch', ({ scenario: input }) => {
  const scenario = parseScenario(input);
  for (const field of Object.values(fieldsOf(scenario.buffer))) {
    if (field.path === 'buffer.blockHeader' && scenario.buffer.blockSize === 0) continue;
    const values = field.type === 'choice' ? field.options.map(({ value }) => value) : stopsOf(field, 8);
    for (const value of values) {
      expect(() => parseScenario(withSetting(scenario, field.path, value)), `${field.path} ${value}`).not.toThrow();
    }
  }
});

test.each(presets)('$name says what it is like, and whether that was checked', ({ name, watchFor, scenario }) => {
  const { note } = prose(parseScenario(scenario));
  if (!name.startsWith('like-')) return expect(note).toBeUndefined();
  const isRecorded = /opentelemetry|lttng/.test(name);
  expect(note.text.toLowerCase()).toContain(name.split('-')[1]);
  expect(note.text.includes('1.9')).toBe(name.endsWith('1-9'));
  for (const text of [note.text, watchFor]) expect(text).toMatch(isRecorded ? /Checked against/ : /Not checked/);
});

function lanesOf(name) {
  return SKETCH_COMPARISONS.find((each) => each.name === name).lanes.map(({ scenario }) => runScenario(scenario));
}

test('a shared ring loses less in all, but only there do the quiet writers lose', () => {
  const [shared, apart] = lanesOf('shared-or-per-writer');
  const quietLose = ({ events }) => events.some(({ name, writer }) => name === 'records_lost' && writer > 0);
  expect(shared.report.ledger.delivered).toBeGreaterThan(apart.report.ledger.delivered);
  expect([shared, apart].map(quietLose)).toEqual([true, false]);
});

test('small blocks arrive sooner and ride out the stall, in many more reads', () => {
  const [large, small] = lanesOf('large-or-small-blocks').map(({ report }) => report);
  expect(small.delivery.median_delay_ns).toBeLessThan(large.delivery.median_delay_ns / 2);
  expect([large, small].map(({ ledger }) => Object.keys(ledger.lost))).toEqual([['full'], []]);
  expect(small.counters.reads).toBeGreaterThan(5 * large.counters.reads);
});
