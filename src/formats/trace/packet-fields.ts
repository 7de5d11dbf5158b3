/** The fields of TracePacket that are read. */
export const PacketField = Object.freeze({
  ftraceEvents: 1,
  processTree: 2,
  trustedUid: 3,
  clockSnapshot: 6,
  timestamp: 8,
  sequenceId: 10,
  trackEvent: 11,
  internedData: 12,
  sequenceFlags: 13,
  traceConfig: 33,
  ftraceStats: 34,
  traceStats: 35,
  profilePacket: 37,
  incrementalStateCleared: 41,
  previousPacketDropped: 42,
  processDescriptor: 43,
  threadDescriptor: 44,
  compressedPackets: 50,
  timestampClockId: 58,
  packetDefaults: 59,
  trackDescriptor: 60,
  perfSample: 66,
  serviceEvent: 69,
  trustedPid: 79,
  firstOnSequence: 87,
  zstdCompressedPackets: 133,
});

export const SERVICE_SEQUENCE_ID = 1;
export const SequenceFlag = Object.freeze({ stateCleared: 1, needsState: 2 });

/** The bits of `previous_packet_dropped` that give a reason, under Trace Processor's names for them. */
export const DROP_REASONS = Object.freeze({
  read_gap: 2,
  chunk_corrupted: 4,
  orphan_continuation: 8,
  reassembly_gap: 16,
  reassembly_broken_chain: 32,
  overwrite: 64,
  writer_abort: 128,
  smb_full: 256,
});

export type DropReason = keyof typeof DROP_REASONS;

export function dropReasons(bits: number): DropReason[] {
  return (Object.keys(DROP_REASONS) as DropReason[]).filter((reason) => bits & DROP_REASONS[reason]);
}

/** The data source behind a kind of packet, to name a writer that does not name itself. */
export const SOURCE_BY_FIELD: ReadonlyMap<number, string> = new Map([
  [1, 'linux.ftrace'],
  [2, 'linux.process_stats'],
  [5, 'org.chromium.trace_metadata'],
  [7, 'linux.sys_stats'],
  [9, 'linux.process_stats'],
  [11, 'track_event'],
  [34, 'linux.ftrace'],
  [37, 'android.heapprofd'],
  [38, 'android.power'],
  [39, 'android.log'],
  [40, 'android.power'],
  [47, 'android.packages_list'],
  [51, 'org.chromium.trace_metadata'],
  [52, 'gpu.counters'],
  [53, 'gpu.renderstages'],
  [54, 'org.chromium.sampler_profiler'],
  [56, 'android.java_hprof'],
  [66, 'linux.perf'],
  [67, 'linux.system_info'],
  [73, 'org.chromium.memory_instrumentation'],
  [76, 'android.surfaceflinger.frametimeline'],
  [84, 'android.statsd'],
  [93, 'android.surfaceflinger.layers'],
  [94, 'android.surfaceflinger.transactions'],
  [104, 'android.protolog'],
]);
