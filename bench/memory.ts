import type { CDPSession, Page } from '@playwright/test';
import { max } from 'd3-array';
import { MIB } from '../src/units';
import { hashOf, TOP_SPEED, withSite } from './browser';
import type { Measured } from './figures';
import { busyRing } from './scenarios';

const SIZES = ['8 MiB', '32 MiB', '1 MiB', '16 MiB'];
const CHANGES = 20;
const PLAY_MS = 1500;

interface HeapUsage {
  usedSize: number;
  embedderHeapUsedSize: number;
  backingStorageSize: number;
}

type Send = (method: 'HeapProfiler.collectGarbage' | 'Runtime.getHeapUsage') => Promise<unknown>;

/** Playwright has no protocol session for a worker, so its messages go through the page's. */
async function connectToWorker(session: CDPSession): Promise<Send> {
  const { targetInfos } = await session.send('Target.getTargets');
  const worker = targetInfos.find(({ type }) => type === 'worker');
  if (worker === undefined) throw new Error('The page has no worker');
  const { sessionId } = await session.send('Target.attachToTarget', { targetId: worker.targetId, flatten: false });
  let id = 0;
  return async (method) => {
    const answer = new Promise<{ message: string }>((resolve) =>
      session.once('Target.receivedMessageFromTarget', resolve),
    );
    await session.send('Target.sendMessageToTarget', { sessionId, message: JSON.stringify({ id: ++id, method }) });
    return (JSON.parse((await answer).message) as { result: unknown }).result;
  };
}

/** Objects, DOM nodes and array buffers that a full collection leaves. */
async function liveMb(send: Send): Promise<number> {
  await send('HeapProfiler.collectGarbage');
  const usage = (await send('Runtime.getHeapUsage')) as HeapUsage;
  return (usage.usedSize + usage.embedderHeapUsedSize + usage.backingStorageSize) / 1e6;
}

async function setSize(page: Page, size: string): Promise<void> {
  const input = page.getByRole('textbox', { name: 'Size', exact: true });
  await input.fill(size);
  await input.press('Enter');
  await input.blur();
}

/** Plays at top speed, and keeps changing the buffer's size. */
export function measureMemory(): Promise<Measured> {
  return withSite(async (site) => {
    const page = await site.open(await hashOf([busyRing(4 * MIB, 3600)], TOP_SPEED));
    const session = await page.context().newCDPSession(page);
    const sendToWorker = await connectToWorker(session);
    const [pageMb, workerMb]: number[][] = [[], []];
    await page.keyboard.press('Space');
    for (let change = 0; change < CHANGES; change++) {
      // A change reruns to the playhead. Going back first leaves the time for playing and for saving checkpoints.
      await page.keyboard.press('Home');
      await setSize(page, SIZES[change % SIZES.length]);
      await page.waitForTimeout(PLAY_MS);
      pageMb.push(await liveMb((method) => session.send(method)));
      workerMb.push(await liveMb(sendToWorker));
    }
    const list = (samples: number[]): string => samples.map(Math.round).join(' ');
    return {
      figures: { page_memory_mb: max(pageMb) ?? NaN, worker_memory_mb: max(workerMb) ?? NaN },
      details: [`page after each change: ${list(pageMb)}`, `worker after each change: ${list(workerMb)}`],
    };
  });
}
