import { HTTP_OK, IO_ERROR } from '../../buffers/datadog/payload';
import { msToNs } from '../../units';
import type { BufferHost } from '../adapters/buffer-adapter';
import type { DatadogSettings } from './settings';

export type AgentState = 'healthy' | 'slow' | 'stalled' | 'failing' | 'hanging' | 'backedUp';

/**
 * The Datadog Agent and the HTTP client's timeout: together they decide when and how a send ends. The Agent is this
 * buffer's reader, so it accepts a payload only while the link has room.
 */
export class Agent {
  sendStartedNs = 0;
  readonly timeoutNs: number;
  failureStatus = 0;
  slowResponseNs = 0;
  private isSendOpen = false;
  private answerAtNs = Infinity;
  private slowUntilNs = 0;
  private stalledUntilNs = 0;
  private failingUntilNs = 0;
  private hangingUntilNs = 0;

  constructor(private readonly host: BufferHost<DatadogSettings>) {
    this.timeoutNs = msToNs(host.scenario.buffer.timeoutMs);
  }

  get state(): AgentState {
    const { nowNs } = this.host.clock;
    if (nowNs < this.hangingUntilNs || (this.isSendOpen && this.answerAtNs === Infinity)) return 'hanging';
    if (nowNs < this.stalledUntilNs) return 'stalled';
    if (nowNs < this.failingUntilNs) return 'failing';
    if (!this.host.linkHasRoom) return 'backedUp';
    const isOwedLateAnswer = this.isSendOpen && this.sendStartedNs < this.slowUntilNs;
    return nowNs < this.slowUntilNs || isOwedLateAnswer ? 'slow' : 'healthy';
  }

  /** When `poll` may next end the send, unless the link gets room first. */
  get wakeAtNs(): number {
    if (!this.isSendOpen) return Infinity;
    const answerAtNs = Math.max(this.answerAtNs, this.stalledUntilNs);
    const isWaitingForLink = answerAtNs <= this.host.clock.nowNs && !this.host.linkHasRoom && !this.isFailing;
    return Math.min(isWaitingForLink ? Infinity : answerAtNs, this.deadlineNs);
  }

  get deadlineNs(): number {
    return this.sendStartedNs + this.timeoutNs;
  }

  beginSend(): void {
    const { nowNs } = this.host.clock;
    const responseNs = nowNs < this.slowUntilNs ? this.slowResponseNs : msToNs(this.host.scenario.buffer.responseMs);
    this.isSendOpen = true;
    this.sendStartedNs = nowNs;
    this.answerAtNs = nowNs < this.hangingUntilNs ? Infinity : nowNs + responseNs;
  }

  /** Ends the send if it is due, and returns its status. */
  poll(): number | undefined {
    const { nowNs } = this.host.clock;
    if (nowNs < this.wakeAtNs) return undefined;
    this.isSendOpen = false;
    if (nowNs >= this.deadlineNs) return IO_ERROR;
    return this.isFailing ? this.failureStatus : HTTP_OK;
  }

  /** Like the others below, it also hits a send that is in flight. */
  slowFor(durationNs: number, responseNs: number): void {
    this.slowUntilNs = this.host.clock.nowNs + durationNs;
    this.slowResponseNs = responseNs;
    this.answerAtNs = Math.max(this.answerAtNs, this.sendStartedNs + responseNs);
  }

  stallFor(durationNs: number): void {
    this.stalledUntilNs = Math.max(this.stalledUntilNs, this.host.clock.nowNs + durationNs);
  }

  failFor(durationNs: number, status: number): void {
    this.failingUntilNs = Math.max(this.failingUntilNs, this.host.clock.nowNs + durationNs);
    this.failureStatus = status;
  }

  hangFor(durationNs: number): void {
    this.hangingUntilNs = Math.max(this.hangingUntilNs, this.host.clock.nowNs + durationNs);
    this.answerAtNs = Infinity;
  }

  private get isFailing(): boolean {
    return this.host.clock.nowNs < this.failingUntilNs;
  }
}
