import { LIMITS } from '../limits';
import { StopReading } from '../stream/sink';
import type { TextSink } from '../stream/text-stream';

const [QUOTE, BACKSLASH, COLON, OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = Array.from('"\\:[]{}', (mark) =>
  mark.charCodeAt(0),
);
const LONGEST_KEY = 64;

export interface JsonListener {
  /** `text` is undefined for an item that is too long to hold. `section` is "" if the whole file is a list. */
  item(section: string, key: string, text: string | undefined, length: number): void;
}

/**
 * Cuts a JSON trace of any size into its objects and lists of the second level, without parsing them.
 *
 *     { "traceEvents": [ {item}, {item} ], "metadata": { "key": {item} } }        [ {item}, {item} ]
 *        '- section
 */
export class JsonSplitter implements TextSink {
  /** In characters, to the end of the last whole item. */
  offset = 0;
  private passed = 0;
  private depth = 0;
  /** The depth just outside an item. */
  private itemDepth = 0;
  private isInString = false;
  private isEscaped = false;
  private section = '';
  private key = '';
  private lastString = '';
  private held = '';
  private heldLength = 0;

  constructor(private readonly listener: JsonListener) {}

  push(text: string): void {
    let { depth, isInString } = this;
    let [itemStart, stringStart] = [0, 0];
    let at = Number(this.isEscaped);
    for (; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (isInString) {
        if (code === BACKSLASH) at++;
        else if (code === QUOTE) {
          isInString = false;
          if (depth <= this.itemDepth) this.noteString(text, stringStart, at);
        }
      } else if (code === QUOTE) {
        isInString = true;
        stringStart = at + 1;
        if (depth <= this.itemDepth) this.lastString = '';
      } else if (code === OPEN_OBJECT || code === OPEN_LIST) {
        if (depth === 0) this.itemDepth = code === OPEN_LIST ? 1 : 2;
        if (depth++ === this.itemDepth) itemStart = at;
      } else if (code === CLOSE_OBJECT || code === CLOSE_LIST) {
        if (--depth < 0) throw new StopReading('damaged', 'a bracket closes that was never opened');
        if (depth === this.itemDepth) this.emit(text, itemStart, at + 1);
      } else if (code === COLON && depth <= this.itemDepth) this[depth === 1 ? 'section' : 'key'] = this.lastString;
    }
    if (depth > this.itemDepth) this.hold(text.slice(itemStart));
    else if (isInString) this.noteString(text, stringStart, text.length);
    Object.assign(this, { depth, isInString, isEscaped: at > text.length, passed: this.passed + text.length });
  }

  /** The format lets a bare list of events go without its closing bracket. */
  end(): void {
    if (this.depth > Number(this.itemDepth === 1))
      throw new StopReading('cut-off', 'the JSON ends before it is closed');
  }

  private noteString(text: string, start: number, end: number): void {
    this.lastString = (this.lastString + text.slice(start, Math.min(end, start + LONGEST_KEY))).slice(0, LONGEST_KEY);
  }

  private hold(part: string): void {
    this.heldLength += part.length;
    this.held = this.heldLength <= LIMITS.documentBytes ? this.held + part : '';
  }

  private emit(text: string, start: number, end: number): void {
    this.hold(text.slice(start, end));
    const { held, heldLength } = this;
    [this.held, this.heldLength] = ['', 0];
    this.listener.item(this.section, this.key, held || undefined, heldLength);
    this.offset = this.passed + end;
  }
}
