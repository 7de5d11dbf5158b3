import { describe, expect, test } from 'vitest';
import { startCase } from '../../conformance/suites/sketch';

/** The rules that no recording covers, in the words of the conformance cases. */

const PLAIN = {
  rings: 'shared',
  capacity: 4,
  unit: 'slots',
  blockSize: 0,
  blockHeader: 0,
  whenFull: 'drop',
  timerMs: 0,
  timerKind: 'periodic',
  watermark: 0,
  batchLimit: 0,
  keepReading: false,
  readMs: 0,
  freeAt: 'start',
  onTrigger: 'snapshot',
  atStop: 'drain',
};

/** Each call gives its result, with a read written as "TIME: WRITER.FIRST-LAST …". */
function sketch(choices, writers = 1) {
  const run = startCase({ writers, settings: { ...PLAIN, ...choices } });
  const step = (op, rest = {}) => {
    const { reads, ...result } = run({ op, ...rest });
    const runs = (records) => records.map(([writer, first, last]) => `${writer}.${first}-${last}`).join(' ');
    return { ...result, reads: reads.map(({ atMs, records }) => `${atMs}: ${runs(records)}`) };
  };
  return {
    step,
    write: (count, size = 1, writer = 0) => step('write', { count, size, writer }),
    advance: (ms) => step('advance', { ms }).reads,
  };
}

describe('without blocks', () => {
  test('bytes fit exactly, across the end too, and a smaller record may follow a drop', () => {
    const { write, step } = sketch({ unit: 'bytes', capacity: 100 });
    write(1, 70);
    step('flush');
    expect([60, 41, 40, 1, 101].map((size) => write(1, size).refused)).toEqual([0, 1, 0, 1, 1]);
    expect(step('stop')).toMatchObject({ reads: ['0: 0.1-1 0.3-3'], dropped: 3 });
  });

  test('a record overwrites as many as it needs, and one that is too large overwrites none', () => {
    const { write, step } = sketch({ unit: 'bytes', capacity: 100, whenFull: 'overwrite' });
    write(5, 20);
    write(1, 41);
    expect(write(1, 101).refused).toBe(1);
    expect(step('stop').reads).toEqual(['0: 0.3-5']);
  });

  test.each([
    ['end', 2, '10: 0.2-3'],
    ['start', 0, '10: 0.2-3'],
  ])('with room freed at a read’s %s, overwriting refuses %i', (freeAt, refused, next) => {
    const { write, advance } = sketch({ whenFull: 'overwrite', watermark: 2, batchLimit: 2, readMs: 10, freeAt });
    expect(write(6).refused).toBe(refused);
    expect(advance(10)).toEqual([next]);
  });

  test('waiting records enter in order, even if a later one would fit', () => {
    const { write, advance } = sketch({ unit: 'bytes', capacity: 100, whenFull: 'wait', timerMs: 10 }, 2);
    write(1, 60);
    write(1, 60, 1);
    expect(write(1, 10).waiting).toBe(2);
    expect(advance(20)).toEqual(['10: 0.0-0', '20: 1.0-0 0.1-1']);
  });

  test('the reader looks after each waiting record that enters', () => {
    const { write, advance, step } = sketch({ whenFull: 'wait', watermark: 2, readMs: 10, freeAt: 'end' });
    step('stall');
    write(9);
    step('resume');
    expect(advance(10)).toEqual(['10: 0.4-5']);
    expect(write(0).waiting).toBe(1);
  });

  test.each([
    ['drain', ['0: 0.0-3', '0: 0.4-7', '0: 0.8-9']],
    ['abandon', []],
  ])('a stop that is to %s deals with waiting records too', (atStop, reads) => {
    const { write, step } = sketch({ whenFull: 'wait', atStop });
    write(10);
    expect(step('stop').reads).toEqual(reads);
    expect(write(1)).toMatchObject({ refused: 1, waiting: 0 });
  });
});

describe('timers', () => {
  test('a periodic one keeps to its multiples, and calls do not add up during a stall', () => {
    const { write, advance, step } = sketch({ timerMs: 10, batchLimit: 1 });
    advance(7);
    write(4);
    expect(advance(3)).toEqual(['10: 0.0-0']);
    step('stall');
    advance(35);
    expect(step('resume').reads).toEqual(['45: 0.1-1']);
    expect(advance(5)).toEqual(['50: 0.2-2']);
  });

  test('each ring has a delay of its own', () => {
    const { write, advance } = sketch({ rings: 'per-writer', timerMs: 10, timerKind: 'delay' }, 2);
    write(1, 1, 1);
    advance(4);
    write(1, 1, 0);
    write(1, 1, 1);
    expect(advance(30)).toEqual(['14: 0.0-0', '10: 1.0-1']);
  });

  test('rings take turns, from the one after the last read', () => {
    const { write, advance } = sketch({ rings: 'per-writer', watermark: 1, batchLimit: 1, readMs: 1 }, 3);
    [1, 1, 0, 2, 2].forEach((writer) => write(1, 1, writer));
    expect(advance(9)).toEqual(['2: 0.0-0', '3: 1.1-1', '1: 2.0-0', '4: 2.1-1']);
  });
});

describe('with blocks', () => {
  const BLOCKS = { capacity: 16, blockSize: 4, blockHeader: 1 };

  test.each([
    [{}, ['10: 0.0-6']],
    [{ batchLimit: 2 }, ['10: 0.0-5']],
    [{ batchLimit: 2, keepReading: true }, ['10: 0.0-5', '10: 0.6-6']],
  ])('a timer takes the open block too if the limit allows: %o', (choices, reads) => {
    const { write, advance } = sketch({ ...BLOCKS, timerMs: 10, ...choices });
    write(7);
    expect(advance(10)).toEqual(reads);
  });

  test('a watermark of several blocks leaves the open one', () => {
    const { write, step } = sketch({ ...BLOCKS, watermark: 2 });
    step('stall');
    write(10);
    expect(step('resume').reads).toEqual(['0: 0.0-8']);
    expect(write(4).reads).toEqual([]);
    expect(write(1).reads).toEqual(['0: 0.9-14']);
  });

  test('a trigger that flushes has what was unread read, and recording goes on', () => {
    const { write, step } = sketch({ ...BLOCKS, batchLimit: 1, onTrigger: 'flush' });
    write(4);
    expect(step('trigger').reads).toEqual(['0: 0.0-2', '0: 0.3-3']);
    expect(write(4)).toMatchObject({ refused: 0, reads: [] });
  });

  test('a first snapshot after wrapping has from 121 to 160 records', () => {
    const counts = Array.from({ length: 80 }, (_, more) => {
      const choices = { unit: 'bytes', capacity: 16_384, blockSize: 4096, blockHeader: 84, whenFull: 'overwrite' };
      const { write, step } = sketch(choices);
      write(161 + more, 100);
      const [[, first, last]] = step('trigger').copy;
      return last - first + 1;
    });
    expect([Math.min(...counts), Math.max(...counts)]).toEqual([121, 160]);
  });
});
