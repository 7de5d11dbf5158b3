import fc from 'fast-check';

const upTo = (max, min = 0) => fc.integer({ min, max });
const timeUpTo = (maxNs) => fc.oneof(fc.constant(0), upTo(maxNs));

/** Valid settings, often at the edge of being so. `slowness` stretches every time. */
export const arbitraryLink = (slowness = 1) =>
  fc
    .record({
      mode: fc.constantFrom('sync', 'async'),
      batchSize: upTo(20, 1),
      creditsPerReturn: upTo(20, 1),
      spareCredits: fc.oneof(fc.constant(0), upTo(60)),
      spareQueue: fc.oneof(fc.constant(0), upTo(60)),
      lanes: upTo(5, 1),
      transfer: fc.constantFrom('copy', 'shared'),
      allocates: fc.boolean(),
      lingerNs: timeUpTo(200_000 * slowness),
      callNs: timeUpTo(4000 * slowness),
      holdNs: timeUpTo(50_000 * slowness),
      delayNs: timeUpTo(50_000 * slowness),
      sendRecordNs: timeUpTo(2000 * slowness),
      receiveRecordNs: timeUpTo(2000 * slowness),
      wireBytesPerNs: fc.constantFrom(0.5 / slowness, 2),
    })
    .map(({ spareCredits, spareQueue, ...link }) => ({
      ...link,
      credits: link.batchSize + link.creditsPerReturn - 1 + spareCredits,
      queueSize: link.batchSize + spareQueue,
    }));
