import fc from 'fast-check';
import { gzipSync, zipSync, zlibSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { InputError } from '../pipeline/scenario/input-error';
import { LIMITS } from './limits';
import { decodeDelimitedBufferStats, encodeDelimitedBufferStats } from './stats/wire';
import * as build from './testing/builders';
import { fxt, fxtOf } from './testing/fxt-builder';

const { configPacket, eventPacket, inspected, join, message, mutationsOf, statsPacket, traceOf, zstdFrame } = build;

describe('other files are named, with what to do', () => {
  it.each([
    [/is empty/, ''],
    [/is empty/, '\n \n'],
    [/is empty/, gzipSync(new Uint8Array(0))],
    [/Firefox/, '{ "meta": {} }'],
    [/HTML/, '<!DOCTYPE html><html>'],
    [/zip archive. Unpack/, zipSync({ trace: new Uint8Array(9) })],
    [/tar archive/, join(new Uint8Array(257), 'ustar')],
    [/perf recording/, 'PERFILE2\0\0\x01'],
    [/neither a TraceConfig nor BufferStats/, '\nDear reader,\n'],
    [/JSON with no BufferStats/, '{"a": 1}'],
    [/control character, such as NUL, on line 2/, 'buffers { size_kb: 4096 }\nduration_ms: 1\x00000'],
    [/rewritten as text/, join([0x0d], traceOf([eventPacket(2, 1)]))],
    [/not a kind of file/, new Uint8Array(100)],
    [
      /not a kind of file/,
      message([
        [
          1,
          [
            [1, 1],
            [2, 2],
          ],
        ],
      ]),
    ],
    [/at most 4 MiB/, 'buffers { }\n'.repeat(LIMITS.documentBytes / 10)],
  ])('%s (%#)', async (text, input) => {
    await expect(inspected(input)).rejects.toThrow(text);
  });
});

describe('mutated input gives a result or an InputError, however it is cut into pieces', () => {
  const config = [
    [
      1,
      [
        [1, 64],
        [4, 2],
        [7, 'a'],
      ],
    ],
    [
      2,
      [
        [
          1,
          [
            [1, 's'],
            [100, [[10, 4]]],
          ],
        ],
      ],
    ],
    [8, 1],
    [6, [[2, 9]]],
  ];
  const trace = traceOf([
    configPacket(config),
    [
      [10, 1],
      [8, 5e9],
      [69, [[2, 1]]],
    ],
    [
      [10, 2],
      [13, 1],
      [59, [[58, 64]]],
      [6, build.INCREMENTAL_CLOCK],
      [
        60,
        [
          [
            4,
            [
              [1, 7],
              [5, 'main'],
            ],
          ],
        ],
      ],
    ],
    eventPacket(2, 9, [13, 2]),
    eventPacket(2, 9, [13, 2], [42, 257]),
    [
      [10, 3],
      [
        1,
        [
          [1, 1],
          [2, [[1, 6e9]]],
          [3, 1],
        ],
      ],
      [
        34,
        [
          [1, 2],
          [
            2,
            [
              [1, 1],
              [3, 4],
            ],
          ],
        ],
      ],
    ],
    statsPacket(
      [{ buffer_size: 4096, bytes_written: 9000, chunks_overwritten: 1, chunks_discarded: 2 }],
      [
        18,
        [
          [1, 2],
          [4, 0],
        ],
      ],
    ),
  ]);
  const punctuation = fc.string({
    unit: fc.constantFrom(...'{}<>[]:;,="\'#/\\\n -.0x9“\t|'),
    minLength: 1,
    maxLength: 3,
  });
  const asText = (text) =>
    mutationsOf(
      Buffer.from(text),
      punctuation.map((patch) => Buffer.from(patch)),
    );

  it.each(
    Object.entries({
      trace: mutationsOf(trace),
      gzip: mutationsOf(gzipSync(trace)),
      zstd: mutationsOf(zstdFrame(trace, { blockBytes: 60 })),
      'compressed packets': mutationsOf(traceOf([[[50, zlibSync(trace)]], [[133, zstdFrame(trace)]]])),
      fxt: mutationsOf(
        fxtOf(fxt.provider(1, 'a'), fxt.ticks(9), fxt.string(1, 'b'), fxt.event(1, 1), fxt.blob(9), fxt.overflow(1)),
      ),
      'binary config': mutationsOf(message(config)),
      'text config': asText(
        'cat <<EOF\nbuffers: [{ size_kb: 4, name: "a\\n" }]\nproducers < shm_size_kb 0x9 > # c\nwrite_into_file: true\nEOF',
      ),
      'text stats': asText('trace_stats { buffer_stats { buffer_size: 4 chunks_discarded: 2 } flushes_failed: 1 }'),
      'JSON stats': asText(
        '[{"bufferStats": [{"bytesWritten": "9"}]}, {"name": "traced_buf_abi_violations", "idx": 1, "value": 2}]',
      ),
      rows: asText('"name","idx","value"\n"traced_buf_bytes_overwritten",1,"4,096"\nftrace_cpu_overrun_delta,2,3'),
    }),
  )('%s', async (_, mutations) => {
    const outcome = (bytes, pieceBytes) =>
      inspected(bytes, pieceBytes).catch((error) => {
        expect(error).toBeInstanceOf(InputError);
        return { refusal: error.message, findings: [] };
      });
    const property = fc.asyncProperty(mutations, fc.integer({ min: 1, max: 40 }), async (bytes, pieceBytes) => {
      const whole = await outcome(bytes, 4096);
      expect(await outcome(bytes, pieceBytes)).toEqual(whole);
      expect(JSON.stringify(whole.findings)).not.toMatch(/NaN|undefined|Infinity|∞/);
    });
    await fc.assert(property, { seed: 5, numRuns: 120 });
  });

  it('length-delimited BufferStats', () => {
    const property = fc.property(
      mutationsOf(encodeDelimitedBufferStats({ bytes_read: 2n ** 63n, chunks_read: 1 })),
      (bytes) => {
        let end = 0;
        try {
          ({ end } = decodeDelimitedBufferStats(bytes));
        } catch (error) {
          expect(error).toBeInstanceOf(InputError);
        }
        expect(end).toBeLessThanOrEqual(bytes.length);
      },
    );
    fc.assert(property, { seed: 5 });
  });
});
