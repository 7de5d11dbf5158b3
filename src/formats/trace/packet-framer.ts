import { formatBytes, formatCountOf } from '../../content/words/format';
import { FieldScanner, WireType } from '../../buffers/field-scanner';
import { LIMITS } from '../limits';
import { Framer } from '../stream/framer';
import { StopReading } from '../stream/sink';

const PACKET = 1;

export interface PacketListener {
  /** `depth` is the number of compressed packets around this one. */
  packet(bytes: Uint8Array, start: number, end: number, depth: number): void;
}

/** Splits a stream of `Trace` into its packets. */
export class PacketFramer extends Framer {
  private readonly fields = new FieldScanner();

  constructor(
    private readonly listener: PacketListener,
    private readonly depth = 0,
  ) {
    super();
  }

  protected readFrames(bytes: Uint8Array, at: number): number {
    const fields = this.fields.reset(bytes, at);
    while (fields.next()) {
      if (fields.field === PACKET) {
        if (fields.wireType !== WireType.delimited) this.damaged();
        this.listener.packet(bytes, fields.start, fields.at, this.depth);
      }
      this.offsetBytes += fields.at - at;
      at = fields.at;
    }
    if (fields.fault === 'malformed') this.damaged();
    if (fields.fault === 'cut-off') this.awaitRest(bytes.length - at + Math.max(fields.missingBytes, 1));
    return at;
  }

  protected cutOff(heldBytes: number): never {
    throw new StopReading('cut-off', `the data ends ${formatCountOf(heldBytes, 'byte')} into a packet`);
  }

  private awaitRest(sizeBytes: number): void {
    if (sizeBytes <= LIMITS.packetBytes) return this.want(sizeBytes);
    // Protobuf cannot hold a message of 2 GiB, and any other field at this level is far more likely to be damage.
    if (this.fields.field !== PACKET || sizeBytes >= 2 ** 31) this.damaged();
    const limit = formatBytes(LIMITS.packetBytes);
    throw new StopReading('limit', `a packet is ${formatBytes(sizeBytes)} long, and the limit is ${limit}`);
  }

  private damaged(): never {
    throw new StopReading('damaged', 'the bytes there are not the start of a packet');
  }
}
