import { DataLoss } from './central/central-buffer';
import { writeFiller } from './filler';
import { FIRST_PACKET_ON_SEQUENCE_TAG, PREVIOUS_PACKET_DROPPED_TAG } from './packet-fields';
import type { TraceWriter } from './trace-writer';
import { writeLongVarint, writeVarint } from './varint';

const Op = { BEGIN: 0, BYTES: 1, FILLER: 2, OPEN: 3, CLOSE: 4, END: 5 } as const;
/** An op, its length in bytes, and two arguments. */
const OP_SLOTS = 4;
const MAX_OPS = 32;
const MAX_LITERAL_BYTES = 192;
/** The writer's own fields are known only once the packet has begun. They have this much of `literals` kept for them. */
const OWN_FIELD_BYTES = 7;
const MAX_VARINT_BYTES = 8;

export const Progress = {
  DONE: 0,
  /** The writer found no chunk and its thread is stalled. */
  BLOCKED: 1,
  /** The bytes allowed for this run are written. */
  PAUSED: 2,
} as const;
export type Progress = (typeof Progress)[keyof typeof Progress];

/**
 * What a thread means to write, and how far it has got. A real thread keeps that on its stack while it stalls; here it
 * must be plain data. A script covers at most one packet, and is reused for the next.
 */
export class PacketScript {
  /** How many bytes the last run wrote. */
  writtenBytes = 0;
  private readonly ops = new Int32Array(MAX_OPS * OP_SLOTS);
  private readonly literals = new Uint8Array(MAX_LITERAL_BYTES);
  private opsEnd = 0;
  private literalsEnd = OWN_FIELD_BYTES;
  private current = 0;
  private doneBytes = 0;

  get isDone(): boolean {
    return this.current === this.opsEnd;
  }

  clear(): this {
    this.opsEnd = this.current = this.doneBytes = 0;
    this.literalsEnd = OWN_FIELD_BYTES;
    return this;
  }

  beginPacket(): this {
    return this.clear().add(Op.BEGIN).add(Op.BYTES);
  }

  /** A tag, a value or a string's length, in minimal form. */
  varint(value: number): this {
    const start = this.literalsEnd;
    if (start + MAX_VARINT_BYTES > MAX_LITERAL_BYTES) throw new RangeError('The packet script has too many fields');
    this.literalsEnd = writeLongVarint(this.literals, start, value);
    const last = this.opsEnd - OP_SLOTS;
    const extendsLast = last >= 0 && this.ops[last] === Op.BYTES && this.ops[last + 2] >= OWN_FIELD_BYTES;
    if (!extendsLast) return this.add(Op.BYTES, this.literalsEnd - start, start);
    this.ops[last + 1] += this.literalsEnd - start;
    return this;
  }

  /** A length-delimited field of filler. */
  string(tag: number, lengthBytes: number, seed: number, step: number): this {
    return this.varint(tag).varint(lengthBytes).add(Op.FILLER, lengthBytes, seed, step);
  }

  openMessage(tag: number): this {
    return this.varint(tag).add(Op.OPEN);
  }

  closeMessage(): this {
    return this.add(Op.CLOSE);
  }

  /** Closes whatever is open. */
  endPacket(): this {
    return this.add(Op.END);
  }

  /** Carries on from where the last run stopped, writing at most `budgetBytes`. */
  run(writer: TraceWriter, budgetBytes = Infinity): Progress {
    this.writtenBytes = 0;
    for (; this.current < this.opsEnd; this.current += OP_SLOTS) {
      const op = this.ops[this.current];
      if (op === Op.BYTES || op === Op.FILLER) {
        const progress = this.writeBytes(writer, budgetBytes);
        if (progress !== Progress.DONE) return progress;
      } else if (op === Op.BEGIN) {
        if (!writer.beginPacket()) return Progress.BLOCKED;
        this.fillOwnFields(writer);
      } else if (op === Op.OPEN) {
        if (!writer.openMessage()) return Progress.BLOCKED;
      } else if (op === Op.CLOSE) {
        writer.closeMessage();
      } else {
        writer.endPacket();
      }
    }
    return Progress.DONE;
  }

  private add(op: number, lengthBytes = 0, first = 0, second = 0): this {
    if (this.opsEnd === this.ops.length) throw new RangeError('The packet script has too many steps');
    this.ops[this.opsEnd++] = op;
    this.ops[this.opsEnd++] = lengthBytes;
    this.ops[this.opsEnd++] = first;
    this.ops[this.opsEnd++] = second;
    return this;
  }

  private fillOwnFields(writer: TraceWriter): void {
    const { literals } = this;
    let end = 0;
    if (writer.followsDrop) {
      end = writeVarint(literals, end, PREVIOUS_PACKET_DROPPED_TAG);
      end = writeVarint(literals, end, DataLoss.PRESENT | DataLoss.SMB_FULL);
    }
    if (writer.packetsBegun === 1) {
      end = writeVarint(literals, end, FIRST_PACKET_ON_SEQUENCE_TAG);
      end = writeVarint(literals, end, 1);
    }
    this.ops[this.current + OP_SLOTS + 1] = end;
  }

  /** Ordinary bytes fill an area to its end, and the writer moves on only when there is another to write. */
  private writeBytes(writer: TraceWriter, budgetBytes: number): Progress {
    const lengthBytes = this.ops[this.current + 1];
    while (this.doneBytes < lengthBytes) {
      if (this.writtenBytes >= budgetBytes) return Progress.PAUSED;
      if (!writer.ensureRoom(1)) return Progress.BLOCKED;
      const count = Math.min(lengthBytes - this.doneBytes, writer.room, budgetBytes - this.writtenBytes);
      if (!writer.dropping) this.copy(writer, count);
      writer.advance(count);
      this.doneBytes += count;
      this.writtenBytes += count;
    }
    this.doneBytes = 0;
    return Progress.DONE;
  }

  private copy({ memory, position }: TraceWriter, count: number): void {
    const { ops, current, doneBytes } = this;
    if (ops[current] === Op.FILLER) {
      writeFiller(memory.view, position, ops[current + 2], ops[current + 3], doneBytes, doneBytes + count);
      return;
    }
    const start = ops[current + 2] + doneBytes;
    for (let index = 0; index < count; index++) memory.bytes[position + index] = this.literals[start + index];
  }
}
