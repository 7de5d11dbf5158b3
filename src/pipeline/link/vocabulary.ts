import { defineEvents } from '../events/vocabulary';

/** Routes and batches count from 0. A batch's events name its writer and records if it has only one writer. */
export const LINK_EVENTS = defineEvents({
  batch_started: { group: 'link', prominence: 'normal', args: ['route', 'batch', 'count', 'sizeBytes', 'waitedNs'] },
  batch_crossing: { group: 'link', prominence: 'minor', args: ['route', 'batch', 'wireNs', 'waitedNs'] },
  batch_arrived: { group: 'link', prominence: 'minor', args: ['route', 'batch', 'batchesAhead'] },
  batch_delivered: { group: 'link', prominence: 'normal', args: ['route', 'batch', 'count', 'tookNs'] },
  batch_failed: { group: 'link', prominence: 'normal', args: ['route', 'batch', 'count'] },
  credits_awaited: { group: 'link', prominence: 'normal', args: ['route', 'needed', 'credits'] },
  credits_sent: { group: 'link', prominence: 'minor', args: ['route', 'count', 'stillOwed'] },
  credits_returned: { group: 'link', prominence: 'minor', args: ['route', 'count', 'credits'] },
  reply_sent: { group: 'link', prominence: 'minor', args: ['route'] },
  reply_returned: { group: 'link', prominence: 'minor', args: ['route', 'waitedNs'] },
  room_awaited: { group: 'link', prominence: 'normal', args: ['route'] },
  room_returned: { group: 'link', prominence: 'minor', args: ['waitedNs'] },
});
