import { describe, expect, it } from 'vitest';
import { configPacket, eventPacket, statsPacket, traceOf } from '../../formats/testing/builders';
import { filesApi } from './files-api';

const open = (bytes, onProgress = () => {}) => filesApi.open(new Blob([bytes]), onProgress);

describe('the files worker', () => {
  it('reads a file of several pieces, with progress up to 1', async () => {
    const shares = [];
    const large = eventPacket(2, 1, [900, new Uint8Array(900_000)]);
    const { inspection } = await open(traceOf([large, large, large]), (share) => shares.push(share));
    expect(inspection.trace.packets).toBe(3);
    expect(shares).toEqual([0.38, 0.77, 1]);
  });

  it('estimates discarded bytes from the chunks that were kept', async () => {
    const config = configPacket([
      [
        1,
        [
          [1, 64],
          [4, 2],
          [7, 'names'],
        ],
      ],
      [2, [[1, [[1, 'track_event']]]]],
    ]);
    const stats = statsPacket([{ buffer_size: 65536, bytes_written: 65536, chunks_written: 2, chunks_discarded: 3 }]);
    const [buffer] = (await open(traceOf([config, stats]))).buffers;
    expect(buffer).toMatchObject({ name: 'names', policy: 'discard', version: 1, sources: ['track_event'] });
    expect(buffer.points[0].fates).toEqual({ written: 65536, read: 0, overwritten: 0, discarded: 98304 });
  });

  it('thins a long series of points, and keeps the last', async () => {
    const series = Array.from({ length: 1000 }, (_, index) => statsPacket([{ bytes_written: index }]));
    const [{ points }] = (await open(traceOf(series))).buffers;
    expect(points.length).toBeLessThanOrEqual(400);
    expect(points.at(-1).fates.written).toBe(999);
  });

  it('simulates a config at the rates that it is given', async () => {
    const { inspection, load } = await open('buffers { size_kb: 1024 } duration_ms: 1000');
    const sources = [{ ...load.sources[0], bytesPerSecond: 10_000, packetBytes: 100 }];
    expect(filesApi.simulate(inspection, { ...load, sources }, () => {}).report.ledger.produced).toBe(100);
  });
});
