import { readFileSync } from 'node:fs';
import { deflateSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError } from '../pipeline/scenario/input-error';
import { parseScenario } from '../pipeline/scenario/parse-scenario';
import { runScenario } from '../pipeline/testing/run-properties';
import { decodeUrlText, encodeUrlText } from './url-text';
import { looksLikeScenario, readScenarioFile } from './scenario-file';

const fixture = (name) => readFileSync(new URL(`fixtures/version-1/${name}`, import.meta.url));
const url = String(fixture('comparison.link.txt')).trim();
const saved = JSON.parse(fixture('comparison.ringscope.json'));
const bytesOf = (text) => new TextEncoder().encode(text);

function ledgersOf({ lanes }) {
  return lanes.map(({ scenario }) => {
    const { produced, delivered, lost } = runScenario(scenario).report.ledger;
    return { produced, delivered, lost };
  });
}

describe('what version 1 stored', () => {
  const ledgers = JSON.parse(fixture('ledgers.json'));

  test('a URL and a saved lab open whole', async () => {
    for (const opened of [await decodeUrlText(url), readScenarioFile(fixture('comparison.ringscope.json'))]) {
      expect(opened).toMatchObject(saved);
      expect(opened.lanes.map(({ scenario }) => parseScenario(scenario))).toMatchObject(
        saved.lanes.map(({ scenario }) => scenario),
      );
    }
  });

  test('they run as they did, and so does a scenario that leans on defaults', async () => {
    expect(ledgersOf(await decodeUrlText(url))).toEqual(ledgers.comparison);
    expect(ledgersOf(readScenarioFile(fixture('scenario.json')))).toEqual([ledgers.scenario]);
  });
});

test('a URL is a fraction of its JSON, and survives being wrapped or ending a sentence', async () => {
  const text = await encodeUrlText(saved);
  expect(text).toMatch(/^1\.[\w-]+$/);
  expect(text.length).toBeLessThan(JSON.stringify(saved).length / 3);
  expect(await decodeUrlText(`${text.slice(0, 70)}\n${text.slice(70)}).`)).toEqual(saved);
});

test('a URL that is cut or changed is refused, and never opens as something else', async () => {
  const damage = fc.tuple(fc.nat(url.length - 1), fc.constantFrom('', 'A', '_', '%', 'é'), fc.boolean());
  const property = fc.asyncProperty(damage, async ([at, letter, isCut]) => {
    const result = await decodeUrlText(url.slice(0, at) + letter + (isCut ? '' : url.slice(at + 1))).catch(
      (error) => error,
    );
    if (!(result instanceof InputError)) expect(result).toEqual(saved);
  });
  await fc.assert(property, { seed: 3, numRuns: 200 });
});

test('newer versions and inflated URLs are refused by name', async () => {
  await expect(decodeUrlText(url.replace('1.', '2.'))).rejects.toThrow('newer Ringscope');
  expect(() => readScenarioFile(bytesOf(JSON.stringify({ ...saved, version: 2 })))).toThrow('newer Ringscope');
  await expect(decodeUrlText(`1.${deflateSync(Buffer.alloc(64 << 20, ' ')).toString('base64url')}`)).rejects.toThrow(
    '4 MiB',
  );
});

test.each([
  ['', 'empty'],
  ['{\n  "buffer": {kind}\n}', 'line 2, column 14'],
  ['[]', 'JSON object'],
  ['{"lanes": []}', 'lanes must have at least one entry'],
  ['\u0000\u0001\u0002', 'not a scenario file'],
])('the file %j is refused: %s', (text, message) => {
  expect(() => readScenarioFile(bytesOf(text))).toThrow(message);
});

test('a scenario is told from other JSON by its keys', () => {
  const texts = [
    '{"buffer": {',
    '{"traceEvents": [{"args": {"buffer": 1}}]}',
    '{"buffer_stats": []}',
    'buffers { size_kb: 4 }',
  ];
  expect(texts.map((text) => looksLikeScenario(bytesOf(text)))).toEqual([true, false, false, false]);
});
