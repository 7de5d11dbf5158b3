import { toBufferStats } from '../../../buffer-stats';
import { ChunkFlag, PacketView, RecordView, sequenceOf } from '../central-buffer';
import { createCentralBuffer } from '../create-central-buffer';
import { SilentCentralListener } from '../silent-central-listener';

export const SEQUENCE = sequenceOf(1, 1);
export const MARKER = [0xff, 0xff, 0xff, 0x7f];
/** A length header that claims more bytes than any chunk has. */
export const CORRUPT = [0xff, 0xff, 0xff, 0x01];

export function lengthHeader(length) {
  return [0x80 | (length & 0x7f), 0x80 | ((length >> 7) & 0x7f), 0x80 | (length >> 14), 0];
}

/** Builds one commit. A fragment is text, which gets a four-byte length header, or raw bytes, which do not. */
export class ChunkBuilder {
  sequence = SEQUENCE;
  flags = 0;
  complete = true;

  constructor(id, fragments) {
    this.id = id;
    this.count = fragments.length;
    this.payload = fragments.flatMap((fragment) =>
      typeof fragment === 'string'
        ? [...lengthHeader(fragment.length), ...new TextEncoder().encode(fragment)]
        : fragment,
    );
  }

  with(fields) {
    return Object.assign(this, fields);
  }

  writer(writer) {
    return this.with({ sequence: sequenceOf(1, writer) });
  }

  fromPrev() {
    return this.with({ flags: this.flags | ChunkFlag.FROM_PREV });
  }

  toNext() {
    return this.with({ flags: this.flags | ChunkFlag.TO_NEXT });
  }

  needsPatch() {
    return this.with({ flags: this.flags | ChunkFlag.NEEDS_PATCH });
  }

  /** As a scrape sees it: one more fragment has been started. */
  scraped() {
    return this.with({ complete: false, count: this.count + 1 });
  }

  /** Adds unused space to the payload. */
  padTo(payloadBytes) {
    return this.with({ payload: [...this.payload, ...new Array(payloadBytes - this.payload.length).fill(0)] });
  }
}

export const chunk = (id, ...fragments) => new ChunkBuilder(id, fragments);

/** A chunk of one packet whose record is `sizeBytes` long in either version. */
export const sized = (id, sizeBytes) => chunk(id, 'x'.repeat(sizeBytes - 20));

/** Keeps each report as `[name, ...arguments]`. */
export class Recorder {
  reports = [];
}
for (const name of Object.getOwnPropertyNames(SilentCentralListener.prototype)) {
  if (name === 'constructor') continue;
  Recorder.prototype[name] = function (...report) {
    this.reports.push([name, ...report]);
  };
}

/** A buffer, with shorthand for driving it and for what it reported. */
export class Rig {
  recorder = new Recorder();

  constructor(version, policy = 'overwrite', sizeBytes = 4096) {
    this.buffer = createCentralBuffer({ version, sizeBytes, policy }, this.recorder);
  }

  get stats() {
    return toBufferStats(this.buffer.stats);
  }

  /** Commits from the middle of a larger array, as the service does from shared memory. */
  commit(...chunks) {
    for (const { sequence, id, count, flags, complete, payload } of chunks) {
      const source = new Uint8Array(payload.length + 16).fill(0xee);
      source.set(payload, 8);
      this.buffer.commit(sequence, id, count, flags, complete, source, 8, payload.length);
    }
    return this;
  }

  patch(id, payloadOffset, bytes, sequence = SEQUENCE) {
    const value = new DataView(Uint8Array.from(bytes).buffer).getUint32(0, true);
    return this.buffer.patch(sequence, id, [payloadOffset, value], 1, false);
  }

  /** One pass, as copies of the packet view with the bytes as `text`. */
  readPackets(limit = Infinity, buffer = this.buffer) {
    const packet = new PacketView();
    const packets = [];
    buffer.beginPass();
    while (packets.length < limit && buffer.nextPacket(packet)) {
      const { bytes, start, length, ...fields } = packet;
      packets.push({
        ...fields,
        inRing: bytes === buffer.bytes,
        text: new TextDecoder().decode(bytes.subarray(start, start + length)),
      });
    }
    return packets;
  }

  read(limit, buffer) {
    return this.readPackets(limit, buffer).map(({ text }) => text);
  }

  records() {
    const record = new RecordView();
    const records = [];
    for (let offset = 0; this.buffer.readRecord(offset, record); offset += record.sizeBytes)
      records.push({ ...record });
    return records;
  }

  /** The reports since the last call, or those of them whose names match. */
  take(pattern = /./) {
    return this.recorder.reports.splice(0).filter(([name]) => pattern.test(name));
  }
}
