import { describe, expect, test } from 'vitest';
import { headlinesOf, turnsOf, variantOf } from './testing/headlines-of';

const KIB = 1024;
const READ_OFTEN = { read: { mode: 'periodic', periodMs: 2000 } };
const DROPPING = { strategy: 'FAST_LANE' };
const SLOW_LINK = { link: { mode: 'sync', batchSize: 1, queueSize: 4, delayNs: 100e6 } };

const at = (atMs, action, parameters = {}) => ({ atMs, action, ...parameters });
const stall = (atMs, durationMs) => at(atMs, 'stall-reader', { durationMs });
const burst = (factor, durationMs) => at(3000, 'burst', { factor, durationMs });
const huge = (atMs, sizeBytes) => at(atMs, 'huge-record', { sizeBytes });
const toldIn = (scenario, options) => turnsOf(headlinesOf(scenario, options)).join('\n');

test.each([
  ['shared-memory-full', 'The service stalled and shared memory filled, so new packets are dropped.'],
  ['incremental-state', 'Finished: 140 packets came through, but none is usable: their names were overwritten.'],
  ['durable-full', 'New strings filled the durable area, so the engine has halted and drops every event.'],
  ['spsc', 'A writer’s ring filled after a failed copy, so its new records are dropped.'],
  ['big-packets', 'A huge packet’s start was overwritten, so its chunks in the ring are already lost.'],
  ['many-threads', 'Shared memory has too few pages to go round'],
  ['misbehaving-writer', 'a lost patch kept chunks from being read'],
  ['flight-recorder', 'before the trigger were kept, as older packets are unusable.'],
  ['two-buffers', 'Ring 0 is full'],
  ['provider-lifecycle', 'The trace is stopped.'],
  ['ensure-trace', 'The Agent was slow and the queue filled, so the application waits instead of dropping.'],
])('the preset %s tells its cause', (name, told) => {
  expect(toldIn(variantOf(name))).toContain(told);
});

describe('what makes a lossless run lose is named in its outcome', () => {
  const LOSSLESS = {
    perfetto: ['ring', READ_OFTEN],
    roomy: ['ring', { ...READ_OFTEN, buffers: [{ sizeBytes: 4096 * KIB }] }],
    blocking: [
      'ring',
      { ...READ_OFTEN, backlogRecords: 8, producers: [{ sharedMemoryBytes: 32 * KIB, whenFull: 'stall' }] },
    ],
    oneshot: ['oneshot', { sizeBytes: 256 * KIB }],
    streaming: ['streaming', {}],
    spsc: ['spsc', {}],
    datadog: ['ensure-trace', DROPPING],
  };
  const outcomeOf = (design, rest) =>
    headlinesOf(variantOf(...LOSSLESS[design], { interventions: [], ...rest }), { steps: 1 }).at(-1);

  test.each(Object.keys(LOSSLESS))('%s loses nothing when left alone', (design) => {
    expect(outcomeOf(design).text).toMatch(/^Finished: nothing was lost, and all \d+ \w+ came through\.$/);
  });

  test.each([
    ['perfetto', [stall(1000, 6000)], 'the reader stalled and the ring filled'],
    ['perfetto', [burst(4, 2000)], 'a burst filled the ring'],
    ['perfetto', [at(3000, 'fail-sink', { durationMs: 2000 })], 'the sink was down'],
    ['perfetto', [at(3000, 'kill-writer')], 'a writer was killed'],
    ['perfetto', [at(3000, 'corrupt-chunk')], 'a writer corrupted one of its chunks'],
    ['perfetto', [at(5000, 'stop')], 'the session had been stopped'],
    ['roomy', [burst(60, 500)], 'a burst filled shared memory'],
    ['roomy', [huge(3000, 200 * KIB)], 'a huge packet filled shared memory'],
    ['roomy', [at(1000, 'stall-service', { durationMs: 5000 })], 'the service stalled and shared memory filled'],
    ['blocking', [at(1000, 'stall-service', { durationMs: 5000 })], 'missed because the service stalled'],
    ['oneshot', [huge(5000, 244 * KIB)], 'a huge event filled the oneshot buffer'],
    ['oneshot', [burst(10, 2000)], 'a burst filled the oneshot buffer'],
    ['streaming', [stall(2000, 4000)], 'the manager stalled and both halves filled'],
    ['streaming', [burst(8, 1000)], 'a burst filled both halves'],
    ['streaming', [at(3000, 'hang-provider', { durationMs: 4000 })], 'a provider hung'],
    ['streaming', [at(5000, 'crash-provider')], 'a provider crashed'],
    ['streaming', [huge(1000, 20 * KIB)], 'a huge event spoiled the buffer’s header'],
    ['streaming', [at(3100, 'stop'), at(5000, 'start')], 'a stopped provider missed BUFFER_SAVED'],
    ['spsc', [stall(2000, 6000)], 'the reader stalled and a writer’s ring filled'],
    ['spsc', [burst(8, 1000)], 'a burst filled a writer’s ring'],
    ['spsc', [huge(3000, 5000)], '1 record was dropped because it was larger than a whole ring'],
    ['spsc', [at(9000, 'rewind')], 'Rewind emptied a ring'],
    ['spsc', [at(3000, 'corrupt-entry')], 'unusable: the name region is damaged'],
    ['datadog', [stall(3000, 4000)], 'the Agent stalled and the queue filled'],
    ['datadog', [burst(20, 2000)], 'a burst filled the queue'],
    ['datadog', [at(3000, 'fail-agent')], 'the Agent refused a payload'],
    ['datadog', [at(3000, 'hang-agent')], 'the Agent hung'],
    ['datadog', [at(7000, 'close-writer')], 'the tracer had been closed'],
  ])('%s with %j', (design, interventions, root) => {
    expect(outcomeOf(design, { interventions }).text).toContain(root);
  });

  test.each(['perfetto', 'streaming', 'datadog'])('%s behind a slow link', (design) => {
    const { text, detail } = outcomeOf(design, SLOW_LINK);
    expect(text).toContain('the slow link backed up');
    expect(detail).toContain('Waiting for each reply holds up the link.');
  });

  test('a sealed buffer keeps the root that sealed it', () => {
    const scenario = variantOf(
      'ring',
      { ...READ_OFTEN, buffers: [{ policy: 'discard' }] },
      { interventions: [stall(1000, 6000)] },
    );
    expect(headlinesOf(scenario).at(-2).text).toBe(
      'The reader stalled and the buffer filled, so it turns every new chunk away.',
    );
  });
});

test.each([
  ['a stall that delays no read', 'ring', [stall(1000, 1000)]],
  ['a stall of a reader that comes only at the end', 'discard', [stall(3000, 3000)]],
  ['a burst into a buffer that would have filled anyway', 'discard', [burst(3, 500)]],
  ['a stall of a manager that saves nothing until the end', 'circular', [stall(2000, 6000)]],
])('%s is not blamed', (_, preset, interventions) => {
  const losing = headlinesOf(variantOf(preset, {}, { interventions })).filter(({ ledger }) => ledger.lost > 0);
  expect(losing.length).toBeGreaterThan(10);
  expect(turnsOf(losing).join('\n')).not.toMatch(/stall|burst/i);
});

test('a sampler is told as loss on purpose', () => {
  const sampled = variantOf('ring', READ_OFTEN, { sampler: { kind: 'one-in-n', n: 4 } });
  const [during, end] = headlinesOf(sampled).slice(-2);
  expect(during.text).toBe('The sampler keeps 1 in 4, and drops the other packets on purpose.');
  expect(end.text).toBe(`Finished: ${end.ledger.shed} packets were left out because the sampler keeps 1 in 4.`);
});

test('over its own scene, the link says what holds it up', () => {
  expect(toldIn(variantOf('link-sync'), { isAboutLink: true })).toContain(
    'Waiting for each reply holds up the link, so the buffer fills and records are dropped.',
  );
  expect(toldIn(variantOf('link-batched'), { isAboutLink: true })).toMatch(/^The link keeps up\./);
});

test.each(['ring', 'circular'])('%s as a flight recorder overwrites on purpose, then says what it kept', (preset) => {
  const headlines = headlinesOf(variantOf(preset, {}, { interventions: [at(8000, 'trigger', { delayMs: 500 })] }));
  expect(headlines.find(({ ledger }) => ledger.shed > 0).detail).toContain('on purpose: it waits for a trigger');
  expect(headlines.at(-1).text).toMatch(
    /^Finished: only [\d.]+ m?s before the trigger were kept, as older \w+ were [a-z ]+\.$/,
  );
});

test('a manual ring says why Reserve was refused, until there is room again', () => {
  const calls = [
    ['call-init', 32],
    ['call-reserve', 24],
    ['call-write', 24],
    ['call-commit'],
    ['call-reserve', 12],
    ['read-now'],
  ];
  const interventions = calls.map(([action, sizeBytes], index) =>
    at(1500 * (index + 1), action, sizeBytes && { sizeBytes }),
  );
  expect(turnsOf(headlinesOf(variantOf('spsc-manual', {}, { interventions }))).slice(2, 6)).toEqual([
    'A reservation is open, and the reader cannot see its bytes until Commit.',
    'Committed bytes wait for a Read. Once the ring is full, Reserve will be refused.',
    'The ring has too little room and never overwrites, so Reserve was refused.',
    'The ring is empty. Once the ring is full, Reserve will be refused.',
  ]);
});
