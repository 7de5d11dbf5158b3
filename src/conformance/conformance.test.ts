import { readdirSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { describe, expect, test } from 'vitest';
import { hasSharedMaterial, sharedPath } from '../testing/shared-material';
import { observe, readCases, SUITE_NAMES } from './cases';

async function expectEveryCaseToMatch(path) {
  const cases = readCases(path);
  expect(cases.length).toBeGreaterThan(0);
  for (const conformanceCase of cases) {
    const observed = JSON.parse(JSON.stringify(await observe(conformanceCase)));
    const { name, steps } = conformanceCase;
    const wrong = steps.findIndex((step, index) => !isDeepStrictEqual(observed[index], step.expect));
    expect(observed[wrong], `${name}, step ${wrong}`).toEqual(steps[wrong]?.expect);
  }
}

describe.each(SUITE_NAMES)('%s', (suite) => {
  test('bundled sample', () => expectEveryCaseToMatch(new URL(`samples/${suite}.jsonl.gz`, import.meta.url)));

  test.skipIf(!hasSharedMaterial)('every recorded case', async () => {
    const files = readdirSync(sharedPath(`conformance/${suite}`)).filter((file) => file.endsWith('.jsonl.gz'));
    expect(files).not.toEqual([]);
    for (const file of files) await expectEveryCaseToMatch(sharedPath(`conformance/${suite}/${file}`));
  });
});
