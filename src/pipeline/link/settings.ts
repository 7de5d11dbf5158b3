import * as z from 'zod/mini';
import { NS_PER_MS, NS_PER_SECOND } from '../../units';
import { choice, flag, integer, number } from '../scenario/fields';

const MAX_ROUTES = 64;
const MAX_BATCH_SIZE = 65_536;
const MAX_OUTSTANDING = 1_048_576;
const MAX_WAIT_NS = 60 * NS_PER_SECOND;
const MAX_WORK_NS = NS_PER_SECOND;
const MIN_BYTES_PER_NS = 0.000001;
const MAX_BYTES_PER_NS = 1000;

const knobs = z.strictObject({
  /** A free link costs nothing, which leaves a buffer's figures equal to the original's. */
  mode: choice(['free', 'sync', 'async'], 'free'),
  batchSize: integer(1, MAX_BATCH_SIZE, 64, 'records'),
  /** How long the oldest record waits for its batch to fill. */
  lingerNs: integer(0, MAX_WAIT_NS, NS_PER_MS, 'ns'),
  callNs: integer(0, MAX_WORK_NS, 2000, 'ns'),
  transfer: choice(['copy', 'shared'], 'copy'),
  copyBytesPerNs: number(MIN_BYTES_PER_NS, MAX_BYTES_PER_NS, 10, 'bytes per ns'),
  /** What crosses the wire for each record that stays in a shared region. */
  descriptorBytes: integer(0, 4096, 16, 'bytes'),
  allocates: flag(false),
  /** For each record on each side, if the link allocates. */
  allocationNs: integer(0, MAX_WORK_NS, 100, 'ns'),
  /** Of each route, in records. */
  credits: integer(1, MAX_OUTSTANDING, 1024, 'records'),
  creditsPerReturn: integer(1, MAX_BATCH_SIZE, 64, 'records'),
  /** How long the receiver keeps credits, or a reply, before they set off. */
  holdNs: integer(0, MAX_WAIT_NS, 0, 'ns'),
  /** How many routes there are. Saved scenarios know the setting by this name. */
  lanes: integer(1, MAX_ROUTES, 1),
  /** Of each route, in records. */
  queueSize: integer(1, MAX_OUTSTANDING, 1024, 'records'),
  sendRecordNs: integer(0, MAX_WORK_NS, 100, 'ns'),
  receiveRecordNs: integer(0, MAX_WORK_NS, 500, 'ns'),
  wireBytesPerNs: number(MIN_BYTES_PER_NS, MAX_BYTES_PER_NS, 2, 'bytes per ns'),
  /** One way. */
  delayNs: integer(0, MAX_WAIT_NS, 50_000, 'ns'),
});

export type LinkSettings = z.output<typeof knobs>;

function refuseConflicts({ value: link, issues }: z.core.ParsePayload<LinkSettings>): void {
  // A knob that is wrong by itself has its message already, and would only make these misleading.
  if (link.mode === 'free' || issues.length > 0) return;
  const refuse = (knob: keyof LinkSettings, least: number, reason: string): void => {
    const message = `must be at least ${least.toLocaleString('en-US')}, ${reason}`;
    if (Number(link[knob]) < least) issues.push({ code: 'custom', input: link, path: [knob], message });
  };
  refuse('queueSize', link.batchSize, 'so that a full batch fits');
  if (link.mode === 'sync') return;
  refuse(
    'credits',
    link.batchSize + link.creditsPerReturn - 1,
    'the batch size plus the credits per return less one, or sender and receiver could wait for each other for ever',
  );
}

export const linkSettings = knobs.check(refuseConflicts);
