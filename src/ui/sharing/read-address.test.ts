import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { decodeUrlText } from '../../formats/url-text';
import { readAddress } from './read-address';
import { packSlides, unpackSlides } from './saved-slides';

const text = String(readFileSync('src/formats/fixtures/version-1/comparison.link.txt')).trim();
const read = (hash, search = '') => readAddress({ hash, search });

test.each([
  ['#preset%3Doneshot', { preset: 'oneshot' }],
  ['#preset%253Doneshot%2526at%253D3', { preset: 'oneshot', at: '3' }],
  ['#preset=oneshot&amp;amp;at=3.5.', { preset: 'oneshot', at: '3.5' }],
  ['#page=open.', { page: 'open' }],
  ['#/preset=long-trace_', { preset: 'long-trace' }],
  ['#lesson=ring&step=3)', { lesson: 'ring', step: '3' }],
  ['#compare=three-modes&present%E2%80%9D', { compare: 'three-modes', present: '' }],
  ['#preset=ring?utm_source=x&fbclid=y&embed', { preset: 'ring', embed: '' }],
  ['#', {}],
])('%s is read as it was meant', (hash, values) => {
  expect(read(hash)).toEqual({ values: new Map(Object.entries(values)), unknown: [] });
});

test.each([
  ['an escaped =', `#s%3D${text}`],
  ['a doubled #', `##s=${text}`],
  ['no key', `#${text}`],
  ['a closing quote', `#s=${text}%E2%80%9D`],
  ['a star', `#s=${text}*`],
  ['underscores', `#s=${text}__`],
  ['tracking', `#s=${text}?utm_source=x`],
  ['the next sentence', `#s=${text}.%20Thanks`],
  ['a wrapped line', `#s=${text.slice(0, 70)}%0D%0A%E2%80%8B${text.slice(70)}`],
  ['Markdown’s escapes', `#s=${text.replace(/[_-]/g, '\\$&')}`],
])('a saved lab opens whole with %s', async (_, hash) => {
  expect(await decodeUrlText(read(hash).values.get('s'))).toEqual(await decodeUrlText(text));
});

test('what means nothing is reported, and a host’s own query is not', () => {
  expect(read('#prest=ring').unknown).toEqual(['prest=ring']);
  expect(read('#%E2%80=1').unknown).toHaveLength(1);
  expect(read('', '?framed')).toEqual({ values: new Map(), unknown: [] });
  expect(read('', '?preset=oneshot').values.get('preset')).toBe('oneshot');
});

test('slides saved without settings of their own get the lab’s, and are saved again as they were', async () => {
  const saved = await decodeUrlText(text);
  const slides = unpackSlides(saved);
  expect(slides.map(({ setup }) => setup.lanes)).toEqual([saved.lanes, saved.lanes]);
  expect(packSlides({ ...saved, slides })).toEqual({ moments: saved.moments });
});

test('a slide keeps its settings when the lab’s change, and equal settings are saved once', async () => {
  const saved = await decodeUrlText(text);
  const slides = unpackSlides(saved);
  const changed = { ...saved, lanes: saved.lanes.slice(1), conclusion: 'Drop the first.' };
  const packed = packSlides({ ...changed, slides });
  expect(packed.setups).toHaveLength(1);
  expect(unpackSlides({ ...changed, ...packed })).toEqual(slides);
});
