import { expect, it } from 'vitest';
import { parseJson } from './json';

it.each([
  ['{"a": [1,\n 2,]}', 'line 2, column 4: a value should come here'],
  ['{"a": 1,\r\n}', 'line 2, column 1: a name in double quotes'],
  ['{"a": tru}', 'line 1, column 7'],
  ['{"a": 1 // one\n}', 'line 1, column 9: JSON has no comments'],
  ['{"a": [1', 'line 1, column 9: a closing bracket is missing'],
  ['{} {}', 'line 1, column 4: there is more after the end'],
  ['{"a":\u00a01}', 'line 1, column 6'],
  ['{"a": 01}', 'line 1, column 8'],
])('gives the place of the fault in %j', (json, place) => expect(() => parseJson(json)).toThrow(place));

it('survives nesting deeper than the stack', () => {
  expect(() => parseJson('['.repeat(1e6))).toThrow('nested too deeply');
});
