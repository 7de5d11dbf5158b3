import { defineEvents } from '../vocabulary';

/** Lanes and batches count from 0. A batch's events name its writer and records if it has only one writer. */
export const LINK_EVENTS = defineEvents({
  batch_started: { group: 'link', prominence: 'normal', args: ['lane', 'batch', 'count', 'sizeBytes', 'waitedNs'] },
  batch_crossing: { group: 'link', prominence: 'minor', args: ['lane', 'batch', 'wireNs', 'waitedNs'] },
  batch_arrived: { group: 'link', prominence: 'minor', args: ['lane', 'batch', 'batchesAhead'] },
  batch_delivered: { group: 'link', prominence: 'normal', args: ['lane', 'batch', 'count', 'tookNs'] },
  batch_failed: { group: 'link', prominence: 'normal', args: ['lane', 'batch', 'count'] },
  credits_awaited: { group: 'link', prominence: 'normal', args: ['lane', 'needed', 'credits'] },
  credits_sent: { group: 'link', prominence: 'minor', args: ['lane', 'count', 'stillOwed'] },
  credits_returned: { group: 'link', prominence: 'minor', args: ['lane', 'count', 'credits'] },
  reply_sent: { group: 'link', prominence: 'minor', args: ['lane'] },
  reply_returned: { group: 'link', prominence: 'minor', args: ['lane', 'waitedNs'] },
  room_awaited: { group: 'link', prominence: 'normal', args: ['lane'] },
  room_returned: { group: 'link', prominence: 'minor', args: ['waitedNs'] },
});
