import {
  FxtArgument,
  FxtEvent,
  writeEvent,
  writeInitialization,
  writeKernelObject,
  writeMagic,
  writeProviderEvent,
  writeProviderInfo,
  writeProviderSection,
  writeStringRecord,
} from '../../buffers/fxt/encode';
import { ArgumentType, KernelObjectType, ProviderEvent } from '../../buffers/fxt/format';
import { inlineRef } from '../../buffers/fxt/words';
import { formatCountOf } from '../../content/words/format';
import type { Simulation } from '../../pipeline/run/simulation';
import type { Cause } from '../../pipeline/events/vocabulary';
import { NS_PER_SECOND } from '../../units';
import type { PieceWriter } from './piece-writer';
import {
  CATEGORY,
  FIRST_PID,
  FIRST_TID,
  NUMBER_ARGUMENT,
  processName,
  SIZE_ARGUMENT,
  SliceNames,
  threadName,
  type TraceEncoder,
} from './trace-encoder';

/** Every provider's string table, from index 1. */
const STRINGS = [CATEGORY, NUMBER_ARGUMENT, SIZE_ARGUMENT, 'process'];
/** More than any few records that are written together here. */
const ROOM_BYTES = 1024;
/** Fuchsia loses records in these ways without counting a drop, so they leave no mark. */
const UNMARKED_CAUSES = ['half_discarded', 'cleared', 'provider_crashed', 'header_rejected', 'abandoned'];

function argument(type: number, name: string, value = 0): FxtArgument {
  return Object.assign(new FxtArgument(type, name, value), { nameRef: STRINGS.indexOf(name) + 1 });
}

/** Writes a Fuchsia trace. Each process is a provider, each writer a thread, and each usable record an instant event. */
export class FxtEncoder implements TraceEncoder {
  private readonly event = new FxtEvent();
  private readonly names: SliceNames<string>;
  private readonly overflowed = new Set<number>();
  private currentProcess = -1;
  private unmarkedCount = 0;

  constructor(
    private readonly simulation: Simulation,
    private readonly out: PieceWriter,
  ) {
    this.names = new SliceNames(simulation, (name) => name);
    this.event.categoryRef = STRINGS.indexOf(CATEGORY) + 1;
    this.event.args = [argument(ArgumentType.uint32, NUMBER_ARGUMENT), argument(ArgumentType.uint32, SIZE_ARGUMENT)];
    out.at = writeMagic(out.view, out.reserve(ROOM_BYTES));
    const { writers } = simulation.roster;
    for (const process of new Set(writers.map((writer) => writer.process))) {
      this.startProvider(process);
      writers.forEach((info, writer) => {
        if (info.process !== process) return;
        const owner = argument(ArgumentType.koid, 'process', FIRST_PID + process);
        this.nameObject(KernelObjectType.thread, FIRST_TID + writer, threadName(simulation, writer), [owner]);
      });
    }
  }

  onDelivered(writer: number, number: number, sizeBytes: number, producedNs: number, isUsable: boolean): void {
    if (!isUsable) return;
    const { event, out } = this;
    const { process } = this.simulation.roster.writers[writer];
    let at = out.reserve(ROOM_BYTES);
    if (process !== this.currentProcess) at = writeProviderSection(out.view, at, process + 1);
    this.currentProcess = process;
    event.timestamp = producedNs;
    event.processKoid = FIRST_PID + process;
    event.threadKoid = FIRST_TID + writer;
    event.name = this.names.of(writer, number);
    event.nameRef = inlineRef(event.name);
    event.args[0].value = number;
    event.args[1].value = sizeBytes;
    out.at = writeEvent(out.view, at, event);
  }

  onLost(writer: number, _number: number, { name, stage, intended }: Cause): void {
    if (intended) return;
    if (stage !== 'buffer' || UNMARKED_CAUSES.includes(name)) this.unmarkedCount++;
    else this.overflowed.add(this.simulation.roster.writers[writer].process);
  }

  finish(): string[] {
    const { out } = this;
    for (const process of this.overflowed) {
      out.at = writeProviderEvent(out.view, out.reserve(ROOM_BYTES), process + 1, ProviderEvent.bufferOverflow);
    }
    const { unusable } = this.simulation.ledger;
    return [
      unusable > 0 && `It leaves out ${formatCountOf(unusable, 'record')}, delivered but unusable.`,
      this.unmarkedCount > 0 &&
        `A Fuchsia trace has no mark for the way that the run lost ${formatCountOf(this.unmarkedCount, 'record')}.`,
    ].filter((note) => note !== false);
  }

  private startProvider(process: number): void {
    const { out } = this;
    const { view } = out;
    this.currentProcess = process;
    let at = writeProviderInfo(view, out.reserve(ROOM_BYTES), process + 1, processName(process));
    at = writeInitialization(view, writeProviderSection(view, at, process + 1), NS_PER_SECOND);
    out.at = STRINGS.reduce((next, text, index) => writeStringRecord(view, next, index + 1, text), at);
    this.nameObject(KernelObjectType.process, FIRST_PID + process, processName(process), []);
  }

  private nameObject(type: number, koid: number, name: string, args: FxtArgument[]): void {
    const { out } = this;
    out.at = writeKernelObject(out.view, out.reserve(ROOM_BYTES), { type, koid, name, nameRef: inlineRef(name), args });
  }
}
