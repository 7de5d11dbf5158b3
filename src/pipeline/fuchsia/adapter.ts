import { createStatCounters, Stat, type StatCounters } from '../../buffers/buffer-stats';
import { Area, areaBytes } from '../../buffers/fuchsia/layout';
import { Disposition } from '../../buffers/fuchsia/protocol';
import { msToNs } from '../../units';
import type { BufferAdapter, BufferHost, InterventionOf } from '../adapters/buffer-adapter';
import type { Actor } from '../run/clock';
import { MAX_BUFFER_BYTES, MAX_PROCESSES } from '../scenario/limits';
import type { Intervention } from '../scenario/scenario';
import { NONE } from '../events/vocabulary';
import type { OfferedRecord } from '../stages/offered-record';
import { NameFlood } from './name-flood';
import { type FUCHSIA_INTERVENTIONS, type FuchsiaSettings, tracedProcesses } from './settings';
import { TraceSession } from './trace-session';
import { TracedProcess } from './traced-process';
import { Counter, FUCHSIA_COUNTERS, FUCHSIA_EVENTS, NoEffect } from './vocabulary';

type FuchsiaIntervention = InterventionOf<typeof FUCHSIA_INTERVENTIONS>;

/** Room for every provider to be sent a second buffer, as by an Initialize that it will ignore. */
const MAX_MAPPED_BYTES = 2 * MAX_BUFFER_BYTES;

const Wake = { register: 0, initialize: 1, start: 2, ready: 3 };

/** Fuchsia tracing as a pipeline stage: each process of the workload is a provider, and each writer a thread. */
export class FuchsiaAdapter implements BufferAdapter, Actor {
  readonly stats: StatCounters[];
  readonly counters = new Float64Array(FUCHSIA_COUNTERS.length);
  readonly session: TraceSession;
  /** The workload's processes, in the order of `stats`, then any that were added with no writers. */
  readonly processes: TracedProcess[] = [];
  private readonly slotOfWriter: number[];
  private launchCount = 0;
  private floodCount = 0;

  constructor(readonly host: BufferHost<FuchsiaSettings>) {
    this.session = new TraceSession(host, this.counters);
    const numbers = tracedProcesses(host.scenario);
    this.slotOfWriter = host.roster.writers.map(({ process }) => numbers.indexOf(process));
    numbers.forEach((number, slot) => {
      const writers = this.slotOfWriter.flatMap((each, writer) => (each === slot ? [writer] : []));
      this.processes.push(this.launch(`process ${number}`, writers, this.newStats()));
    });
    this.stats = numbers.length > 0 ? this.processes.map(({ stats }) => stats) : [this.newStats()];
    const { autoStart } = host.scenario.buffer;
    for (const code of autoStart ? Object.values(Wake) : [Wake.register, Wake.ready]) host.clock.at(0, this, code);
  }

  get memoryBytes(): number {
    return this.processes.length * this.host.scenario.buffer.sizeBytes;
  }

  processOf(writer: number): TracedProcess {
    return this.processes[this.slotOfWriter[writer]];
  }

  utilisation(bufferIndex: number): number {
    const { layout } = this.session.manager;
    const heldBytes = this.processes.at(bufferIndex)?.contents?.heldBytes ?? 0;
    return heldBytes / (areaBytes(layout, Area.half0) + areaBytes(layout, Area.half1));
  }

  /** The engines' own figures, summed over the providers. The rest are counted as they happen. */
  syncCounters(): void {
    const { counters } = this;
    counters.fill(0, 0, Counter.thread_indices + 1);
    for (const { engine } of this.processes) {
      if (engine === undefined) continue;
      counters[Counter.num_records_dropped] += engine.buffer.droppedRecords;
      counters[Counter.wrapped_count] += engine.buffer.wrappedCount;
      counters[Counter.durable_data_end] += engine.buffer.liveEnd(Area.durable);
      counters[Counter.string_indices] += engine.stringIndices;
      counters[Counter.thread_indices] += engine.threadIndices;
    }
  }

  offer(record: OfferedRecord): void {
    this.processOf(record.writer).write(record);
  }

  intervene(given: Intervention): void {
    const intervention = given as FuchsiaIntervention;
    const { session } = this;
    switch (intervention.action) {
      case 'stall-reader':
        session.schedule.stall(msToNs(intervention.durationMs));
        return this.host.reporter.emit(
          FUCHSIA_EVENTS.manager_stalled,
          NONE,
          NONE,
          NONE,
          msToNs(intervention.durationMs),
        );
      case 'flood-names':
        if (this.slotOfWriter.length === 0) return this.noEffect(NoEffect.notTracing);
        return void new NameFlood(this, ++this.floodCount, intervention.count);
      case 'add-provider':
        return this.addProvider(intervention.synchronous);
      case 'initialize':
        if (!this.canMap(session.registered.size)) return this.noEffect(NoEffect.outOfMemory);
        return this.request('Initialize');
      case 'start':
        return this.request('Start', Disposition[intervention.disposition], intervention.additionalCategories);
      case 'stop':
        return this.request('Stop');
      case 'terminate':
        return this.request('Terminate');
      default:
        return this.interveneInProcess(intervention);
    }
  }

  onLinkRoom(): void {
    this.session.schedule.onLinkRoom();
  }

  capture(): void {
    this.session.windDown();
  }

  stop(): void {
    this.session.isWorkloadOver = true;
    this.session.windDown();
  }

  wake(code: number): void {
    const { session } = this;
    if (code === Wake.register) {
      const punctual = Math.max(0, this.processes.length - this.host.scenario.buffer.lateProviders);
      for (const process of this.processes.slice(0, punctual)) session.register(process, false);
    } else if (code === Wake.initialize) session.request('Initialize');
    else if (code === Wake.start) session.request('Start', Disposition.RETAIN);
    else session.isSettingUp = false;
  }

  private request(...request: Parameters<TraceSession['request']>): void {
    this.session.request(...request);
    if (this.session.registered.size === 0) this.noEffect(NoEffect.notRegistered);
  }

  private interveneInProcess(intervention: Extract<FuchsiaIntervention, { writer: number }>): void {
    const process = this.processOf(intervention.writer);
    if (!process.isRegistered) return this.noEffect(NoEffect.notRegistered);
    if (intervention.action === 'crash-provider') return process.crash();
    if (intervention.action === 'hang-provider') return process.hang(msToNs(intervention.durationMs));
    if (process.provider.tracingEngine === undefined) return this.noEffect(NoEffect.notTracing);
    if (intervention.action === 'alert') process.provider.alert('look here');
    else process.holdWriter(intervention.writer, msToNs(intervention.durationMs));
  }

  /** Registers a process that is late or has crashed. Failing that, one with no writers. */
  private addProvider(isSynchronous: boolean): void {
    const { processes } = this;
    let slot = processes.findIndex((process) => !process.isRegistered);
    if (slot < 0 && processes.length >= MAX_PROCESSES) return this.noEffect(NoEffect.tooManyProviders);
    if (!this.canMap(1)) return this.noEffect(NoEffect.outOfMemory);
    if (slot < 0) {
      slot = processes.push(this.launch('newcomer', [], this.newStats())) - 1;
    } else if (processes[slot].hasCrashed) {
      const { name, writers, stats } = processes[slot];
      processes[slot] = this.launch(name, writers, stats);
    }
    this.session.register(processes[slot], isSynchronous);
  }

  private canMap(moreBuffers: number): boolean {
    const { tracees, layout } = this.session.manager;
    return (tracees.length + moreBuffers) * layout.totalBytes <= MAX_MAPPED_BYTES;
  }

  private launch(name: string, writers: readonly number[], stats: StatCounters): TracedProcess {
    return new TracedProcess(this.session, ++this.launchCount, name, writers, stats);
  }

  private newStats(): StatCounters {
    const stats = createStatCounters(['bytes_written', 'bytes_overwritten', 'bytes_read', 'write_wrap_count']);
    stats[Stat.buffer_size] = this.host.scenario.buffer.sizeBytes;
    return stats;
  }

  private noEffect(reason: number): void {
    this.host.reporter.emit(FUCHSIA_EVENTS.no_effect, NONE, NONE, NONE, reason);
  }
}
