import { expose } from 'comlink';
import { afterEach, expect, test, vi } from 'vitest';
import { InputError } from '../../pipeline/scenario/input-error';
import { Workers } from './workers';

let alive = [];
let pool;

/** Stands in for a worker: the same messages, over a channel within this thread. */
function Script() {
  const { port1, port2 } = new MessageChannel();
  const number = alive.push(port1);
  const api = {
    number: () => number,
    count: async (onProgress) => void (await onProgress(0.5)),
    never: () => new Promise(() => undefined),
    refuse: () => Promise.reject(new InputError('Too large')),
    crash: () => Promise.reject(new Error('out of luck')),
  };
  expose(api, port2);
  const terminate = () => {
    alive = alive.filter((port) => port !== port1);
    port1.close();
  };
  return Object.assign(port1, { terminate });
}

afterEach(() => pool.cancel());

test('a job has as many workers as it asks for, hears their progress, and ends them', async () => {
  pool = new Workers(Script);
  const heard = [];
  const outcome = await pool.runAlone(async ({ worker, progress }) => {
    await worker().count(progress((share) => heard.push(share)));
    return Promise.all([0, 1, 2, 1].map((index) => worker(index).number()));
  });
  expect([outcome, heard, alive]).toEqual([{ result: [1, 2, 3, 2] }, [0.5], []]);
});

test('a new job cancels the one before, which is not heard from again', async () => {
  pool = new Workers(Script);
  const listener = vi.fn();
  let report;
  const first = pool.runAlone(({ worker, progress }) => {
    report = progress(listener);
    return worker().never();
  });
  const second = pool.runAlone(({ worker }) => worker().number());
  report(1);
  expect([await first, await second]).toEqual([undefined, { result: 1 }]);
  expect(listener).not.toHaveBeenCalled();
});

test('bad input is refused in its own words and keeps the worker, while a fault ends every job', async () => {
  pool = new Workers(Script);
  const waiting = pool.call(({ worker }) => worker().never());
  expect(await pool.call(({ worker }) => worker().refuse())).toEqual({ refusal: 'Too large' });
  expect(alive).toHaveLength(1);
  const fault = { refusal: expect.stringContaining('out of luck') };
  expect([await pool.call(({ worker }) => worker().crash()), await waiting, alive]).toEqual([fault, fault, []]);
});

test('silence is a failure, which the owner hears of once', async () => {
  const onFailure = vi.fn();
  pool = new Workers(Script, { silenceLimitMs: 1, onFailure });
  const outcomes = await Promise.all([1, 2].map(() => pool.call(({ worker }) => worker().never())));
  expect([outcomes, onFailure.mock.calls]).toEqual([[undefined, undefined], [['it stopped answering']]]);
});
