import { describe, expect, it } from 'vitest';
import { acceptedTracesBalance, accountForLoss, enqueuedTracesBalance } from './loss-accounting';
import { IO_ERROR } from './payload';
import { MS, TracerRig } from './testing/tracer-rig';

const UNSAMPLED = { verdict: 'drop' as const };

describe('the gate', () => {
  it.each([
    ['gate', true, { sampling: 1, policy: 0 }, 0],
    ['priority', true, { sampling: 0, policy: 1 }, 0],
    ['priority', false, { sampling: 0, policy: 0 }, 1],
  ] as const)('with sampling by %s and the policy %s', (sampling, droppingPolicy, lost, inSecondary) => {
    const rig = new TracerRig({ sampling, droppingPolicy });
    rig.write(UNSAMPLED);
    expect(rig.lost).toMatchObject(lost);
    expect(rig.writer.queues.secondary.length).toBe(inSecondary);
  });

  it('lets a force-kept trace past both the gate and the policy', () => {
    const rig = new TracerRig({ sampling: 'gate', droppingPolicy: true });
    rig.write({ ...UNSAMPLED, forceKeep: true });
    expect(rig.encodedFrom).toEqual(['primary']);
  });

  it("follows the Agent's rate only when there is no rule", () => {
    const rig = new TracerRig({ droppingPolicy: true });
    rig.tracer.agentSampler.setRate(0);
    rig.write({ id: 1, verdict: 'keep' });
    rig.write({ id: 1, verdict: 'noRule' });
    expect(rig.points.trace_enqueued_for_send.latest.priority).toBe(2);
    expect(rig.points.trace_dropped_by_policy).toMatchObject({ hitCount: 1, latest: { priority: 0 } });
  });
});

describe('the worker', () => {
  it.each([500, 1024, 1025, 3000])('loses max(0, n - 1024) of %d traces that come during a send', (count) => {
    const rig = new TracerRig();
    rig.stall(count * MS + 1);
    rig.writeSteadily(count, MS);
    rig.wait(2000 * MS);
    expect(rig.lost.overflow).toBe(Math.max(0, count - 1024));
    expect(accountForLoss(rig.tracer).success).toBe(1 + Math.min(count, 1024));
  });

  it('blocks the thread instead under ENSURE_TRACE', () => {
    const rig = new TracerRig({ strategy: 'ENSURE_TRACE', queueCapacity: 4 });
    rig.stall(500 * MS);
    rig.writeSteadily(7, MS);
    expect(rig.writer.blockedTraceCount).toBe(3);
    expect(acceptedTracesBalance(rig.tracer)).toBe(true);
    rig.wait(2000 * MS);
    expect(accountForLoss(rig.tracer)).toMatchObject({ lost: 0, success: 8, underway: 0 });
  });

  it('drains secondary once in 100 ms while primary is idle, however fast the Agent is', () => {
    const rig = new TracerRig();
    rig.writeSteadily(20_000, MS / 20, UNSAMPLED);
    expect(rig.encodedFrom.length).toBe(10 * 1024);
  });

  it('gives secondary a turn in every cycle, even with primary never empty', () => {
    const rig = new TracerRig({ encodeNs: MS });
    rig.write(UNSAMPLED);
    rig.writeSteadily(20, 0.4 * MS);
    expect(rig.encodedFrom.slice(0, 5)).toEqual(['primary', 'primary', 'primary', 'secondary', 'primary']);
  });

  it('makes a timed flush 100 ms late when idle, and other flushes do not restart the interval', () => {
    const rig = new TracerRig();
    rig.wait(500 * MS);
    rig.stall(0);
    rig.wait(100 * MS);
    rig.write();
    rig.wait(1000 * MS);
    expect(rig.sends).toMatchObject([
      { atMs: 500, reason: 'marker' },
      { atMs: 1100, reason: 'interval' },
    ]);
  });

  it('makes no timed flush when the interval is 0', () => {
    const rig = new TracerRig({ flushIntervalNs: 0 });
    rig.write();
    rig.wait(5000 * MS);
    expect(rig.sends).toEqual([]);
  });
});

describe('the payload buffer', () => {
  it('takes an exact fit, and sends only when the next trace comes', () => {
    const rig = new TracerRig({ payloadBytes: 300 });
    rig.writeSteadily(3, MS);
    expect(rig.sends).toEqual([]);
    rig.write({ sizeBytes: 1 });
    expect(enqueuedTracesBalance(rig.tracer)).toBe(true);
    rig.wait(MS);
    expect(rig.sends).toMatchObject([{ reason: 'full', traceCount: 3, sizeBytes: 301 }]);
    expect(rig.writer.dispatcher.buffer.contentBytes).toBe(1);
  });

  it('flushes for an oversize trace, and then discards it unseen', () => {
    const rig = new TracerRig({ payloadBytes: 300 });
    rig.write();
    rig.write({ sizeBytes: 301 });
    rig.wait(MS);
    expect(rig.sends).toMatchObject([{ reason: 'full', traceCount: 1 }]);
    expect(accountForLoss(rig.tracer)).toMatchObject({ total: 2, lost: 0, success: 1, missed: { oversize: 1 } });
    expect(rig.tracer.books.droppedTraces).toBe(0);
  });

  it.each([
    [15, 1],
    [16, 3],
    [65_535, 3],
    [65_536, 5],
  ])('puts before %d traces a header of %d bytes', (count, headerBytes) => {
    const rig = new TracerRig();
    rig.writeSteadily(count, 0, { sizeBytes: 1 });
    expect(rig.writer.dispatcher.buffer.sizeBytes).toBe(count + headerBytes);
  });
});

describe('sending', () => {
  it.each([
    [202, { http_status: 202 }],
    [503, { http_status: 503 }],
    [IO_ERROR, {}],
  ])('loses the whole payload on status %d, with no retry', (status, response) => {
    const rig = new TracerRig();
    rig.status = status;
    rig.writeSteadily(3, MS);
    rig.wait(5000 * MS);
    const failed = rig.points.traces_failed_to_send;
    expect([rig.sends.length, failed.hitCount, rig.lost.sendFailed]).toEqual([1, 1, 3]);
    expect(failed.captured(failed.first)).toEqual({
      decision: 'dropped_send_failed',
      trace_count: 3,
      payload_size_bytes: 301,
      has_exception: true,
      ...response,
    });
  });

  it('holds drop counts until there is a trace to send, and loses them with a failed payload', () => {
    const rig = new TracerRig({ droppingPolicy: true });
    rig.writeSteadily(2, MS, { ...UNSAMPLED, spanCount: 7 });
    rig.wait(3000 * MS);
    expect(rig.sends).toEqual([]);
    rig.status = 500;
    rig.writeSteadily(2, 2000 * MS);
    rig.wait(2000 * MS);
    expect(rig.sends).toMatchObject([
      { droppedTraces: 2, droppedSpans: 14 },
      { droppedTraces: 0, droppedSpans: 0 },
    ]);
    expect(rig.writer.dispatcher).toMatchObject({ dropsVanished: 2, dropsReported: 0 });
  });

  it('keeps the first hit of a tracking point apart from the latest', () => {
    const rig = new TracerRig();
    rig.write({ id: 5, spanCount: 2 });
    rig.write({ id: 6 });
    const point = rig.points.trace_enqueued_for_send;
    expect(point.captured(point.first)).toEqual({
      decision: 'enqueued',
      trace_id: '5',
      span_count: 2,
      sampling_priority: 2,
    });
    expect(point.captured(point.latest).trace_id).toBe('6');
  });
});

describe('flush and close', () => {
  it('reports a flush as in time even if its send failed, and leaves secondary out', () => {
    const rig = new TracerRig();
    rig.status = 500;
    rig.write();
    rig.write(UNSAMPLED);
    rig.writer.flush(0);
    rig.wait(MS);
    expect(rig.flushes).toEqual([{ atMs: 0, wasInTime: true }]);
    expect(rig.sends).toMatchObject([{ traceCount: 1 }]);
  });

  it('gives up on a flush after a second, and answers it only once', () => {
    const rig = new TracerRig();
    rig.stall(1500 * MS);
    rig.wait(3000 * MS);
    expect(rig.flushes).toEqual([{ atMs: 1000, wasInTime: false }]);
  });

  it('gives a marker a slot in primary', () => {
    const rig = new TracerRig({ queueCapacity: 2 });
    rig.stall(500 * MS);
    rig.writer.flush(0);
    rig.writeSteadily(2, MS);
    expect(rig.lost.overflow).toBe(1);
  });

  it("starts a flush's second only when primary has room for the marker", () => {
    const rig = new TracerRig({ queueCapacity: 2 });
    rig.stall(3000 * MS);
    rig.writeSteadily(2, MS);
    rig.writer.flush(rig.nowNs);
    rig.wait(4000 * MS);
    expect(rig.flushes.at(-1)).toEqual({ atMs: 3000, wasInTime: true });
  });

  it('abandons secondary and what came after the marker, and refuses what comes later', () => {
    const rig = new TracerRig();
    rig.responseNs = 50 * MS;
    rig.write();
    rig.write(UNSAMPLED);
    rig.writer.close(0);
    rig.writeSteadily(2, MS);
    rig.wait(100 * MS);
    rig.write();
    rig.writer.flush(rig.nowNs);
    expect(accountForLoss(rig.tracer)).toMatchObject({
      total: 5,
      success: 1,
      lost: 1,
      breakdown: { writerClosed: 1 },
      missed: { abandoned: 3 },
      underway: 0,
    });
    expect(rig.flushes.map((flush) => flush.wasInTime)).toEqual([true, false]);
    expect(rig.writer.wakeAtNs).toBe(Infinity);
  });

  it('closes after a second if the worker is stuck, and lets its send finish', () => {
    const rig = new TracerRig();
    rig.stall(5000 * MS);
    rig.writeSteadily(3, 0);
    rig.writer.close(0);
    rig.wait(999 * MS);
    expect(rig.writer.state).toBe('closing');
    rig.wait(MS);
    expect([rig.writer.state, rig.lost.abandoned]).toEqual(['closed', 3]);
    rig.wait(9000 * MS);
    expect(accountForLoss(rig.tracer)).toMatchObject({ success: 1, underway: 0 });
  });
});
