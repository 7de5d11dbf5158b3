import { FieldScanner, WireType } from '../../buffers/field-scanner';
import { LIMITS } from '../limits';
import { excerpt } from '../wording';

const MOST_NAME_CHARACTERS = 48;
const MOST_NAME_BYTES = 4 * MOST_NAME_CHARACTERS;
const Track = { uuid: 1, process: 3, thread: 4, parent: 5, chromeProcess: 6, chromeThread: 7 };
/** Chrome's privacy filter removes names, and leaves a type. These are the usual ones, from 1 up. */
const CHROME_PROCESSES =
  'Browser,Renderer,Utility,Zygote,Sandbox helper,GPU Process,,,Network service,Tracing service'.split(',');
const CHROME_THREADS = `Main IO ThreadPoolBackgroundWorker ThreadPoolForegroundWorker ThreadPoolForegroundBlocking
  ThreadPoolBackgroundBlocking ThreadPoolService Compositor VizCompositorThread CompositorTileWorker ServiceWorker
  NetworkService Chrome_ChildIOThread Chrome_IOThread CrBrowserMain CrRendererMain CrUtilityMain CrGpuMain`.split(
  /\s+/,
);
const Descriptor = { pid: 1, tid: 2, commandLine: 2, threadName: 5, processName: 6 };
const Tree = { processes: 1, pid: 1, commandLine: 3 };
const DEEPEST_TRACK = 8;
const LARGEST_TID = 2n ** 22n;
const MOST_PROCESSES_TRIED = 256;

/** A process, or one thread of it. */
export interface Owner {
  pid: number;
  tid?: number;
  threadName?: string;
}

/** What a writer's own packets tell of who it is. */
export class Identity {
  /** The track that its events are on unless they name another. */
  defaultTrack?: bigint;
  /** The first thread or process that it describes. */
  described?: Owner;
  /** Some tracks that it wrote to or described. */
  readonly tracks = new Set<bigint>();
}

const TRACKS_KEPT_PER_WRITER = 8;

export function noteTrack({ tracks }: Identity, uuid: bigint | undefined): void {
  if (uuid !== undefined && tracks.size < TRACKS_KEPT_PER_WRITER) tracks.add(uuid);
}

/** The threads and processes that any writer describes. One that lost its own description is often found here. */
export class TraceNames {
  readonly processNames = new Map<number, string>();
  private readonly owners = new Map<bigint, Owner>();
  private readonly parents = new Map<bigint, bigint>();
  private readonly processTracks = new Map<bigint, number>();
  private readonly outer = new FieldScanner();
  private readonly inner = new FieldScanner();

  readTrack(identity: Identity, track: FieldScanner): void {
    const { outer } = this;
    let [uuid, parent, owner]: [bigint?, bigint?, Owner?] = [];
    let [processType, threadType] = [0, 0];
    for (outer.enter(track); outer.next();) {
      if (outer.isVarint(Track.uuid)) uuid = outer.exactValue();
      else if (outer.isVarint(Track.parent)) parent = outer.exactValue();
      else if (outer.isDelimited(Track.thread)) owner = this.readThread(identity, outer);
      else if (outer.isDelimited(Track.process)) owner = this.readProcess(identity, outer);
      else if (outer.isDelimited(Track.chromeProcess)) processType = this.typeIn(outer);
      else if (outer.isDelimited(Track.chromeThread)) threadType = this.typeIn(outer);
    }
    if (owner) owner.threadName ??= CHROME_THREADS[threadType - 1];
    if (owner && !this.processNames.has(owner.pid)) this.setProcessName(owner.pid, CHROME_PROCESSES[processType - 1]);
    noteTrack(identity, owner ? undefined : parent);
    if (uuid === undefined) return;
    if (owner && this.owners.size < LIMITS.names) this.owners.set(uuid, owner);
    else if (parent !== undefined && this.parents.size < LIMITS.names) this.parents.set(uuid, parent);
    if (owner && owner.tid === undefined && this.processTracks.size < MOST_PROCESSES_TRIED)
      this.processTracks.set(uuid, owner.pid);
  }

  readThread(identity: Identity, thread: FieldScanner): Owner {
    const owner: Owner = { pid: 0, tid: 0 };
    for (const fields = this.inner.enter(thread); fields.next();) {
      if (fields.isVarint(Descriptor.pid)) owner.pid = fields.value;
      else if (fields.isVarint(Descriptor.tid)) owner.tid = fields.value;
      else if (fields.isDelimited(Descriptor.threadName)) owner.threadName = nameIn(fields);
    }
    if (identity.described?.tid === undefined) identity.described = owner;
    return owner;
  }

  readProcess(identity: Identity, process: FieldScanner): Owner {
    const owner = { pid: this.nameProcess(process, Descriptor.pid, [Descriptor.processName, Descriptor.commandLine]) };
    identity.described ??= owner;
    return owner;
  }

  readProcessTree(tree: FieldScanner): void {
    for (const fields = this.outer.enter(tree); fields.seek(Tree.processes, WireType.delimited);) {
      this.nameProcess(fields, Tree.pid, [Tree.commandLine]);
    }
  }

  /** A writer may describe other threads than its own, so its default track counts for most. */
  ownerOf({ defaultTrack, described, tracks }: Identity): Owner | undefined {
    const own = defaultTrack === undefined ? undefined : this.ownerOfTrack(defaultTrack);
    const used = Array.from(tracks, (uuid) => this.ownerOfTrack(uuid));
    const candidates = [own, described, ...used].filter((owner) => owner !== undefined);
    return candidates.find(({ tid }) => tid !== undefined) ?? candidates.at(0);
  }

  private ownerOfTrack(track: bigint): Owner | undefined {
    let uuid = track;
    for (let depth = 0; depth < DEEPEST_TRACK && !this.owners.has(uuid); depth++) uuid = this.parents.get(uuid) ?? uuid;
    if (this.owners.has(uuid)) return this.owners.get(uuid);
    // The SDK makes a thread's uuid by XOR of its process's with its tid.
    for (const [process, pid] of this.processTracks) {
      if ((process ^ uuid) < LARGEST_TID && uuid >= LARGEST_TID) return { pid, tid: Number(process ^ uuid) };
    }
    return undefined;
  }

  /** Returns the pid. The first of `nameFields` that is there gives the name. */
  private nameProcess(process: FieldScanner, pidField: number, nameFields: readonly number[]): number {
    const { inner } = this;
    const pid = inner.enter(process).seek(pidField, WireType.varint) ? inner.value : 0;
    const isNamed = nameFields.some((field) => inner.enter(process).seek(field, WireType.delimited) && inner.value > 0);
    // Some processes are named by their whole command line. If its program's name is long too, the pid says more.
    const name = isNamed
      ? inner
          .text(MOST_NAME_BYTES)
          .replace(/ --?\w.*/s, '')
          .replace(/^\/.*\//, '')
      : '';
    if (name.length <= MOST_NAME_CHARACTERS) this.setProcessName(pid, excerpt(name));
    return pid;
  }

  private setProcessName(pid: number, name: string | undefined): void {
    if (name && this.processNames.size < LIMITS.names) this.processNames.set(pid, name);
  }

  private typeIn(descriptor: FieldScanner): number {
    return this.inner.enter(descriptor).seek(1, WireType.varint) ? this.inner.value : 0;
  }
}

function nameIn(field: FieldScanner): string {
  return excerpt(field.text(MOST_NAME_BYTES), MOST_NAME_CHARACTERS);
}
