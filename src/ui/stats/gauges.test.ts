import { describe, expect, test } from 'vitest';
import { contentOf } from '../../content/catalogue/buffers';
import { findPreset, PRESETS } from '../../content/catalogue/presets';
import { counterTextOf } from '../../content/words/stat-fields';
import { drive, END } from '../../worker/testing/drive-session';
import { lossesOf } from '../pipeline/stage-figures';
import { useLab } from '../state/store';
import { resetChart, toggleCharted } from '../state/view';
import { runChartOf } from './counter-lines';
import { counterNotesOf } from './counter-notes';
import { seriesOf } from './series';

function laneOf(name, to = END) {
  const { infos, move } = drive([findPreset(name).scenario]);
  return { index: 0, info: infos[0], tables: move({ type: 'seek', to }).lanes[0] };
}

const linesOf = (lane, view = {}) =>
  runChartOf(lane, { charted: [], wantsRates: false, buffer: 0, nowNs: Infinity, ...view }).lines;
const namesOf = (lane, view) => linesOf(lane, view).map(({ name }) => name);
const countOf = (lane, ...causes) =>
  lossesOf(lane).reduce((sum, { name, count }) => sum + (causes.includes(name) ? count : 0), 0);

describe('the chart', () => {
  test.each([
    ['ring', 'bytes_overwritten'],
    ['oneshot', 'num_records_dropped'],
    ['circular', 'bytes_overwritten'],
    ['spsc', 'records_dropped'],
    ['loss-example', 'trace_dropped_buffer_overflow'],
    ['sketch-overwrite', 'records_overwritten'],
  ])('of %s opens on its fill and on %s, which moves', (preset, counter) => {
    const [fill, loss] = linesOf(laneOf(preset));
    expect([fill.name, fill.top, loss.name]).toEqual(['utilisation', 1, counter]);
    expect(loss.points.at(-1)[1]).toBeGreaterThan(0);
  });

  test('adds all loss, and what filled, once the main counter misses some', () => {
    expect(namesOf(laneOf('shared-memory-full', { atNs: 1e9, beat: 0 }))).toHaveLength(2);
    expect(namesOf(laneOf('shared-memory-full')).slice(2)).toEqual(['lost', 'shared_memory_used']);
  });

  test('shows what was chosen, unless all of it belongs to another buffer', () => {
    const lane = laneOf('ring');
    expect(namesOf(lane, { charted: ['chunks_read', 'wrapped_count'] })).toEqual(['chunks_read']);
    expect(namesOf(lane, { charted: ['wrapped_count'] })).toEqual(['utilisation', 'bytes_overwritten']);
  });

  test('ends where the run has got to, when the playhead is ahead of it', () => {
    const [fill] = linesOf(laneOf('ring', { atNs: 2e9, beat: 0 }), { nowNs: 12e9 });
    expect(fill.points.at(-1)[0]).toBeLessThan(2.1e9);
  });

  test('takes a chosen field beside its defaults, and goes back to them', () => {
    const defaults = ['fill', 'loss'];
    const choose = (name) => {
      const { charted } = useLab.getState();
      toggleCharted(name, charted.length > 0 ? charted : defaults, defaults);
      return useLab.getState().charted.join(' ');
    };
    resetChart();
    expect(['a', 'a', 'fill', 'fill'].map(choose)).toEqual(['fill loss a', '', 'loss fill', '']);
    expect([...'abcde'].map(choose).at(-1)).toBe('fill loss b c d e');
    resetChart();
  });
});

describe('a counter that differs from the ledger', () => {
  test('says that it counts episodes', () => {
    const lane = laneOf('shared-memory-full');
    const count = countOf(lane, 'shared_memory_full', 'dropped_mid_packet');
    expect(counterNotesOf(lane, 0)).toEqual([
      {
        counter: 'trace_writer_packet_loss',
        text: expect.stringContaining(`${count} packets lost, but this counts episodes`),
      },
    ]);
  });

  test('says why it stays at 0', () => {
    const lane = laneOf('circular');
    expect(counterNotesOf(lane, 0)).toEqual([
      {
        counter: 'num_records_dropped',
        text: expect.stringContaining(`${countOf(lane, 'half_discarded')} events lost, but`),
      },
    ]);
  });

  test('has no note where it agrees', () => {
    expect(counterNotesOf(laneOf('oneshot'), 0)).toEqual([]);
  });

  const small = PRESETS.filter(({ scenario }) => scenario.link === undefined).map(({ name }) => name);
  test.each(small)('leaves no loss of %s unaccounted for', (preset) => {
    const lane = laneOf(preset);
    const { kind, counterCauses, gauges } = contentOf(lane.info.scenario.buffer.kind);
    const notes = counterNotesOf(lane, 0);
    const isCountedExactly = (cause) =>
      Object.entries(counterCauses).some(
        ([counter, causes]) =>
          causes.includes(cause) &&
          counterTextOf(kind, counter).meansLoss === 'yes' &&
          seriesOf(lane, counter).value === countOf(lane, ...causes),
      );
    const isNoted = ({ name, label }) =>
      notes.some(
        ({ counter, text }) =>
          text.includes(label) || gauges.gaps.some((gap) => gap.counter === counter && gap.causes.includes(name)),
      );
    expect(lossesOf(lane).filter((loss) => !loss.intended && !isCountedExactly(loss.name) && !isNoted(loss))).toEqual(
      [],
    );
  });
});
