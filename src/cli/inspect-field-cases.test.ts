import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { inspectCommand } from './inspect';

/** Small inputs in the shape of what people post. `expected.json` has the right result of each, in words and as checks. */
const pathOf = (name) => fileURLToPath(new URL(`../formats/fixtures/field-cases/${name}`, import.meta.url));
const CASES = Object.entries(JSON.parse(readFileSync(pathOf('expected.json'), 'utf8')));

it.each(CASES)('%s', async (name, expected) => {
  const inspecting = inspectCommand([pathOf(name)], { json: true });
  if (expected.refused) return expect(inspecting).rejects.toThrow(new RegExp(expected.refused));
  const result = JSON.parse((await inspecting).text);
  const findings = result.findings.map((finding) => ({ ...finding, says: `${finding.title} ${finding.detail}` }));
  const all = (key) => findings.map((finding) => finding[key] ?? '');
  const matching = (pattern) => expect.stringMatching(new RegExp(pattern));

  for (const { says = '', ...keys } of expected.finds ?? [])
    expect(findings).toContainEqual(expect.objectContaining({ ...keys, says: matching(says) }));
  for (const code of expected.lacks ?? []) expect(all('code')).not.toContain(code);
  if (expected.no_loss) expect(all('severity')).not.toContain('loss');
  if (expected.says) expect(all('says')).toContainEqual(matching(expected.says));
  if (expected.never_says) expect(all('says')).not.toContainEqual(matching(expected.never_says));
  if (expected.never_offers) expect(all('setting')).not.toContainEqual(matching(expected.never_offers));
  for (const field of ['size_kb', 'shm_size_kb'].filter((key) => key in expected)) {
    const offered = Number(new RegExp(`\\b${field}: (\\d+)`).exec(all('setting').join('\n'))?.[1]);
    expect(offered).toBeGreaterThanOrEqual(expected[field][0]);
    expect(offered).toBeLessThanOrEqual(expected[field][1]);
  }
  expect(result).toMatchObject(expected.values ?? {});
  if (expected.buffer_kb) expect(result.buffers.map(({ size_kb }) => size_kb)).toEqual(expected.buffer_kb);
});
