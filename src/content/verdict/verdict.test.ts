import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { hiddenCausesOf } from '../../formats/verdict/trials';
import { complete } from '../../pipeline/run/slices';
import { parseScenario } from '../../pipeline/scenario/parse-scenario';
import { measure } from '../../pipeline/verdict/measure';
import { KIB, MIB } from '../../units';
import { BUFFER_CONTENTS } from '../catalogue/all-contents';
import { bufferBeside } from '../catalogue/buffers';
import { findComparison } from '../catalogue/comparisons';
import { ALL_PRESETS, findPreset } from '../catalogue/presets';
import { STARTING_POINTS } from '../catalogue/starting-points';
import { workloadFields } from '../settings/stage-forms';
import { parseQuantity } from '../settings/quantity';
import { keptNsOf } from './columns';
import { lostShareOf, scoreOf } from './findings';
import { PAPER } from './layouts/inks';
import { verdictMarkdown } from './layouts/markdown';
import { verdictPicture } from './layouts/picture';
import { verdictPage } from './layouts/web-page';
import { sheetOf } from './sheet';

const laneOf = (input, title = 'Lane') => {
  const scenario = parseScenario(input);
  return { title, scenario, measurement: complete(measure(scenario)) };
};
const sheetFor = (lanes, words = {}) => sheetOf({ title: 'Which?', lanes, ...words });
const named = (name) => sheetFor(findComparison(name).lanes.map(({ title, scenario }) => laneOf(scenario, title)));
const column = (sheet, title) => sheet.rows.map(({ figures }) => figures[sheet.columns.indexOf(title)]);

/** 100 KiB a second for 4 s. */
const STEADY = { durationMs: 4000, workload: { groups: [{ writers: 2, recordsPerSecond: 50, sizeBytes: KIB }] } };
const STALL = [{ atMs: 1000, action: 'stall-reader', durationMs: 2000 }];

describe.each(BUFFER_CONTENTS)('a new lane of $kind', ({ kind }) => {
  const beside = (read) => {
    const own = parseScenario({ ...STEADY, buffer: { kind: 'perfetto', buffers: [{ sizeBytes: 256 * KIB }], read } });
    return laneOf({ ...own, buffer: bufferBeside(kind, own) }).measurement;
  };

  test('is valid beside every preset', () => {
    const refusals = ALL_PRESETS.flatMap(({ name, scenario }) => {
      const own = parseScenario(scenario);
      try {
        return parseScenario({ ...own, buffer: bufferBeside(kind, own) }) && [];
      } catch (error) {
        return `${name}: ${error.message}`;
      }
    });
    expect(refusals).toEqual([]);
  });

  test('has about the same room, keeps up as the first does, and reports its writes', () => {
    const { ledger, cost } = beside({ mode: 'periodic', periodMs: 1000 });
    expect(lostShareOf(ledger)).toBe(0);
    expect(cost.memory_bytes / (256 * KIB)).toSatisfy((ratio) => ratio >= 0.5 && ratio <= 1.3);
    expect(cost.writes).toSatisfy((count) => count >= 3 && count <= 5);
    expect((cost.writes * cost.mean_write_bytes) / (400 * KIB)).toBeCloseTo(1, 1);
    expect(cost.largest_write_bytes).toBeGreaterThanOrEqual(cost.mean_write_bytes);
    expect(cost.writers_blocked_ns).toBe(0);
  });
});

test('a Fuchsia lane saves as fast as Perfetto reads, however long the run is', () => {
  const own = parseScenario(findComparison('ring-or-file').lanes[1].scenario);
  expect(bufferBeside('fuchsia', own)).toMatchObject({ mode: 'streaming', saveDelayMs: 1.3 });
});

test.each([
  ['a sketch', { kind: 'sketch', capacity: 50, whenFull: 'wait' }, STALL, 1.4, 2],
  [
    'Perfetto',
    { kind: 'perfetto', producers: [{ sharedMemoryBytes: 48 * KIB, whenFull: 'stall' }] },
    [{ ...STALL[0], action: 'stall-service' }],
    1.5,
    1.8,
  ],
  ['Datadog', { kind: 'datadog', strategy: 'ENSURE_TRACE', queueCapacity: 32, flushIntervalMs: 100 }, STALL, 1.5, 1.8],
])(
  'in %s, writers are blocked from when the room runs out until the stall ends',
  (_, buffer, interventions, least, most) => {
    const { cost } = laneOf({ ...STEADY, buffer, interventions }).measurement;
    expect(cost.writers_blocked_ns / 1e9).toSatisfy((seconds) => seconds >= least && seconds <= most);
  },
);

test('peak fill is the fill just before a read', () => {
  const { cost } = laneOf({ ...STEADY, buffer: { kind: 'sketch', capacity: 400, timerMs: 1000 } }).measurement;
  expect(cost).toMatchObject({ peak_fill: 0.25, writes: 4, mean_write_bytes: 100 * KIB });
});

test('a scale model’s buffer grows to its real size, and its shared memory does not', () => {
  const { cost } = laneOf({ ...STEADY, scale: 100, buffer: { kind: 'perfetto' } }).measurement;
  expect(cost.memory_bytes).toBe((9800 + 256) * KIB);
});

test('sampling leaves no gap in the history, but stopping early does', () => {
  const buffer = { kind: 'sketch', capacity: 400 };
  expect(keptNsOf(laneOf({ ...STEADY, buffer, sampler: { kind: 'one-in-n', n: 20 } })) / 1e9).toBeCloseTo(4, 0);
  expect(keptNsOf(laneOf({ ...STEADY, buffer, interventions: [{ atMs: 1000, action: 'stop' }] })) / 1e9).toBeCloseTo(
    1,
    1,
  );
});

describe('hidden settings', () => {
  const causesIn = (input) => {
    const { scenario, measurement } = laneOf(input);
    return complete(hiddenCausesOf(scenario, scoreOf(measurement)));
  };
  const { buffer } = findPreset('ring').scenario;

  test('the teaching preset’s service delay is found under a real load, and putting it back mends the loss', () => {
    const real = {
      durationMs: 500,
      workload: { groups: [{ writers: 4, recordsPerSecond: 1000, sizeBytes: 500 }] },
      buffer: { ...buffer, buffers: [{ sizeBytes: 4 * MIB }] },
    };
    const delay = causesIn(real).find(({ path }) => path === 'buffer.serviceDelayMs');
    expect(delay).toMatchObject({ shown: '60 ms', betterValue: 0.1, betterLostShare: 0 });
    expect(delay.lostShare).toBeGreaterThan(0.3);
  });

  test('none is blamed for what the design itself loses', () => {
    expect(causesIn({ ...findPreset('ring').scenario, buffer: { ...buffer, read: { mode: 'end' } } })).toEqual([]);
  });
});

test('the lane that loses least is the best, and the others are the ones in red', () => {
  const sheet = named('perfetto-modes');
  expect(column(sheet, 'Lost')).toMatchObject([
    { isLoss: true, isBest: false, notes: [{ text: 'overwritten' }] },
    { isLoss: true, isBest: false },
    { text: 'none', isBest: true },
  ]);
  expect(column(sheet, 'Memory').some(({ isBest }) => isBest)).toBe(false);
  const lanes = verdictPicture(sheet, PAPER, {}).split('data-lane=').slice(1);
  expect(lanes.map((lane) => lane.includes('data-fate="lost"'))).toEqual([true, true, false]);
  expect(lanes.map((lane) => lane.includes(PAPER.loss))).toEqual([true, true, false]);
});

test('flight recorders are judged by what they keep before the trigger', () => {
  const { columns, rows } = named('flight-recorders');
  expect(columns[0]).toBe('Kept before the trigger');
  const seconds = rows.map(({ measurement }) => measurement.flight.usable_seconds);
  expect(rows[seconds.indexOf(Math.max(...seconds))].figures[0].isBest).toBe(true);
});

test('losing the large records is told in bytes too', () => {
  const groups = [
    { recordsPerSecond: 9, sizeBytes: 100 },
    { recordsPerSecond: 1, sizeBytes: 8100 },
  ];
  const lane = laneOf({ workload: { groups }, buffer: { kind: 'sketch', unit: 'bytes', capacity: 4096 } });
  expect(sheetFor([lane]).rows[0].figures[0]).toMatchObject({
    text: '10%',
    notes: [{}, { text: 'about 90% of the bytes' }],
  });
});

test('a lane that is still being run has no figures, and no other is the best meanwhile', () => {
  const done = laneOf({ ...STEADY, buffer: { kind: 'sketch' } });
  const { rows, smallPrint } = sheetFor([done, { title: 'Slow', scenario: done.scenario }]);
  expect(rows[1].figures).toBeUndefined();
  expect(rows[0].figures.some(({ isBest }) => isBest)).toBe(false);
  expect(smallPrint[1]).toContain('still being run');
});

test('loss on another seed shows beside “none”, and an ignored intervention is a warning', () => {
  const lane = laneOf({ ...STEADY, buffer: { kind: 'sketch' }, interventions: [{ atMs: 1, action: 'stall-service' }] });
  const { rows, warnings } = sheetFor([{ ...lane, spread: [{ lostShare: 0 }, { lostShare: 0.02 }] }]);
  expect(rows[0].figures[0]).toMatchObject({ text: 'none', notes: [{ text: '0% to 2% over 2 seeds' }] });
  expect(warnings).toEqual([{ text: expect.stringContaining('“Stall service” does not apply to “Lane”') }]);
});

test('the author’s words stay words in every layout', () => {
  const words = '</style><script>alert(1)</script> a|b [x](y) \u0000';
  const lane = laneOf(
    { ...STEADY, workload: { groups: [{ name: '<img src=x>' }] }, buffer: { kind: 'sketch' } },
    words,
  );
  const sheet = sheetFor([lane], { question: words, conclusion: `${words}\n# two` });
  for (const markup of [verdictPage(sheet, { url: 'http://a/#"<' }), verdictPicture(sheet, PAPER, { url: '"<' })]) {
    expect(markup).toContain('&lt;script&gt;');
    expect(markup).not.toMatch(/<script|<img|"<|\0/);
  }
  const markdown = verdictMarkdown(sheet, 'http://a/(b)');
  expect(markdown).not.toMatch(/(?<!\\)(<|\[x|# two)/);
  const rows = markdown.split('\n').filter((line) => line.startsWith('|'));
  expect(rows.map((row) => row.split(/(?<!\\)\|/).length)).toEqual([10, 10, 10]);
});

test('a printed verdict has the colours of the light theme', () => {
  const [light] = readFileSync('src/ui/styles/theme.css', 'utf8').split('[data-theme');
  const { hues, ...inks } = PAPER;
  const named = [...Object.entries(inks), ...hues.map((hue, row) => [`hue-${row}`, hue])];
  for (const [name, colour] of named)
    expect(light).toContain(`--${name.replace(/[A-Z]/, '-$&').toLowerCase()}: ${colour};`);
});

test.each(STARTING_POINTS)('$name is valid, and slows nothing down for show', ({ scenario: input }) => {
  const scenario = parseScenario(input);
  const { assumptions } = BUFFER_CONTENTS.find(({ kind }) => kind === scenario.buffer.kind).design;
  expect(assumptions(scenario)).toEqual(assumptions(parseScenario({ buffer: { kind: scenario.buffer.kind } })));
});

test('a rate can be typed in bytes, for one writer or for all', () => {
  const fields = workloadFields(parseScenario({ ...STEADY, buffer: { kind: 'sketch' } }), 0);
  const [each, all] = ['Rate of each', 'All together'].map((label) => fields.find((field) => field.label === label));
  expect(['2 MiB/s', '2k/s'].map((text) => parseQuantity(text, each, 50))).toEqual([{ value: 2048 }, { value: 2000 }]);
  expect(all.derived.value).toBe(100 * KIB);
  expect(all.derived.settingFor(2 * MIB)).toMatchObject([{ writers: 2, recordsPerSecond: 1024 }]);
});
