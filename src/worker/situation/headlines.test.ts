import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { BUFFER_CONTENTS } from '../../content/catalogue/all-contents';
import { COMPARISONS } from '../../content/catalogue/comparisons';
import { interventionsOf } from '../../content/catalogue/interventions';
import { PRESETS } from '../../content/catalogue/presets';
import { formatCount, formatShare } from '../../content/words/format';
import { arbitraryScenario } from '../../pipeline/perfetto/testing/arbitrary-scenario';
import { parseScenario } from '../../pipeline/scenario/parse-scenario';
import { SITUATION } from '../frame/core-tables';
import { drive } from '../testing/drive-session';
import { headlinesOf, turnsOf, variantOf } from './testing/headlines-of';

/** Stories that tell of other causes than the one of their name. */
const CAUSES_TOLD = {
  shared_memory_full: ['shared_memory_full', 'dropped_mid_packet'],
  too_few_pages: ['shared_memory_full', 'dropped_mid_packet'],
  thread_busy: ['backlog_full'],
  file_closed: ['file_closed', 'over_file_limit'],
  discarded: ['discarded', 'stuck_behind_gap'],
  ring_full: ['ring_full', 'no_room_for_summary'],
};

/** Words for a loss that has happened or is happening, as against one that will, would or was meant to. */
const CLAIMS_LOSS =
  /(?<!nothing )\b(was|were|are) (lost|dropped|overwritten|thrown away|turned away|erased|stranded|abandoned)\b|lost so far \(|lost this way|\d \w+ lost,/;

function expectAgreement({ text, detail, situation, ledger }) {
  const { lost, produced, delivered, unusable } = ledger;
  const line = `${text} ${detail}`;
  expect(line).not.toMatch(/undefined|NaN|Infinity|null|–| {2}|\.\./);
  expect(text).toMatch(/^[A-Z0-9].{20,95}\.$/);
  expect(detail).toMatch(/^.{10,125}\.$/);
  expect(text.startsWith('Finished: ')).toBe(situation.isEnded);
  if (situation.flight?.captureNs !== undefined) return;
  if (lost + ledger.shed === 0) expect(text).not.toMatch(CLAIMS_LOSS);
  if (lost + unusable > 0) expect(line).not.toMatch(/nothing (is|was) lost|none by accident/i);
  if (unusable > 0 && situation.isEnded) expect(line).toMatch(/unusable|none is usable/);
  if (lost === 0) return expect(situation.loss).toBeUndefined();

  const blamed = [situation.loss, ...situation.others];
  expect(blamed.reduce((sum, { count }) => sum + count, 0)).toBe(lost);
  for (const { story, count } of blamed) {
    const inLedger = (CAUSES_TOLD[story] ?? [story]).reduce((sum, cause) => sum + ledger.causes[cause], 0);
    expect(count, story).toBeLessThanOrEqual(inLedger);
  }
  expect(line).toMatch(new RegExp(`\\b(${formatCount(lost)}|${formatCount(situation.loss.count)}) `));
  for (const [, share] of line.matchAll(/so far \((.*?)\)/g)) expect(share).toBe(formatShare(lost / produced));
  for (const [figures] of line.matchAll(/[\d,]+ of [\d,]+ came through/g)) {
    expect(figures).toBe(`${formatCount(delivered)} of ${formatCount(produced)} came through`);
  }
}

describe('headlines agree with the ledger, and stand still', () => {
  const check = (scenario, stage) => {
    const headlines = headlinesOf(scenario, { isAboutLink: stage === 'link' });
    headlines.forEach(expectAgreement);
    expect(turnsOf(headlines).length).toBeLessThanOrEqual(8 + 2 * (scenario.interventions?.length ?? 0));
    return headlines;
  };

  test.each(PRESETS)('preset $name', ({ scenario, stage }) => void check(scenario, stage));

  test.each(COMPARISONS)('comparison $name', ({ lanes, stage }) => {
    const runs = lanes.map(({ scenario }) => check(scenario, stage));
    for (const [index, one] of runs.entries()) {
      for (const other of runs.slice(0, index)) {
        one.forEach(({ text, ledger, situation }, step) => {
          const { lost } = other[step].ledger;
          if (situation.isEnded && ledger.lost !== lost) expect(text).not.toBe(other[step].text);
          // Lanes under one threat may share a headline, and then the detail tells what one of them has lost.
          if (ledger.lost > 0 && lost === 0 && text === other[step].text)
            expect(one[step].detail).toMatch(/^Earlier|because/);
          if (lost > 0 && ledger.lost === 0 && text === other[step].text)
            expect(other[step].detail).toMatch(/^Earlier|because/);
        });
      }
    }
  });
});

describe('whatever happens, the headline agrees with the ledger', () => {
  test.each(BUFFER_CONTENTS)('each button of $kind', ({ kind, presets: [{ scenario }] }) => {
    const parsed = parseScenario(scenario);
    for (const { action, parameters } of interventionsOf(kind)) {
      const interventions = [{ atMs: parsed.durationMs / 3, action, ...parameters?.(parsed, 0) }];
      headlinesOf({ ...scenario, interventions }, { steps: 12 }).forEach(expectAgreement);
    }
    headlinesOf({ ...scenario, workload: { groups: [] }, interventions: [] }, { steps: 2 }).forEach(expectAgreement);
  });

  test('any Perfetto session', () => {
    fc.assert(
      fc.property(arbitraryScenario({ corrupts: true }), (scenario) =>
        headlinesOf(scenario, { steps: 8 }).forEach(expectAgreement),
      ),
      { seed: 1, numRuns: 25 },
    );
  });
});

test('the situation after a seek is the situation after playing', () => {
  const scenario = variantOf('shared-memory-full');
  const [played, sought] = [drive([scenario]), drive([scenario])];
  sought.move({ type: 'seek', to: { atNs: 9e9, beat: 0 } });
  sought.prepare();
  for (let frame = 0; frame < 9; frame++) {
    played.play({ pace: 'clock', speed: 10 }, 90);
    const { position, lanes } = played.settle();
    const situation = lanes[0].value(SITUATION);
    expect(situation.produced).toBeGreaterThan(0);
    expect(sought.move({ type: 'seek', to: position }).lanes[0].value(SITUATION)).toEqual(situation);
  }
});

test('the figures are those of the buffer, and a scale model gives real ones', () => {
  const [model, real] = [1, 1000].map((scale) => headlinesOf(variantOf('ring', {}, { scale }), { steps: 130 }));
  expect(model[42].text).toBe('The ring is full, so each new chunk overwrites the oldest.');
  expect(model[42].detail).toMatch(/^It holds 4\.[12] s and is read every 4\.5 s\. 9 packets lost so far/);
  // The first overwrite is where the ring's capacity in time shows.
  expect(model.find(({ ledger }) => ledger.lost > 0).atNs).toBe(4.2e9);
  expect(real[0].detail).toContain('It holds 95.7 MiB');
  expect(real[42].detail).toBe(model[42].detail.replace('9 packets', '9,000 packets'));
  expect(real.at(-1).text).toContain('68,000 packets');
});

test.each([
  ['a ring', variantOf('ring', { buffers: [{ sizeBytes: 16_384 }], read: { mode: 'periodic', periodMs: 900 } })],
  ['streaming', variantOf('streaming', { saveDelayMs: 2500 }, { interventions: [] })],
  ['SPSC rings', variantOf('spsc', { sizeBytes: 512, readEveryMs: 1500 }, { interventions: [] })],
  ['a queue', variantOf('ensure-trace', { strategy: 'FAST_LANE', responseMs: 2500 }, { interventions: [] })],
])('%s that fills before every read has one headline for that', (_, scenario) => {
  const losing = headlinesOf(scenario, { steps: 200 })
    .slice(0, -1)
    .filter(({ ledger }) => ledger.lost > 0);
  expect(losing.length).toBeGreaterThan(100);
  expect(turnsOf(losing)).toHaveLength(1);
});
