import type { CentralBufferListener } from './central-buffer';

type Report<Name extends keyof CentralBufferListener> = Parameters<CentralBufferListener[Name]>;

/** Ignores every report. Extend it and override the ones you need; the overloads give them their parameters. */
export class SilentCentralListener implements CentralBufferListener {
  chunkStored(...report: Report<'chunkStored'>): void;
  chunkStored(): void {}
  chunkRewritten(...report: Report<'chunkRewritten'>): void;
  chunkRewritten(): void {}
  recommitIgnored(...report: Report<'recommitIgnored'>): void;
  recommitIgnored(): void {}
  chunkRelocated(...report: Report<'chunkRelocated'>): void;
  chunkRelocated(): void {}
  chunkDiscarded(...report: Report<'chunkDiscarded'>): void;
  chunkDiscarded(): void {}
  chunkRemoved(...report: Report<'chunkRemoved'>): void;
  chunkRemoved(): void {}
  chunkRead(...report: Report<'chunkRead'>): void;
  chunkRead(): void {}
  chunkOverwritten(...report: Report<'chunkOverwritten'>): void;
  chunkOverwritten(): void {}
  wrapped(...report: Report<'wrapped'>): void;
  wrapped(): void {}
  paddingWritten(...report: Report<'paddingWritten'>): void;
  paddingWritten(): void {}
  paddingCleared(...report: Report<'paddingCleared'>): void;
  paddingCleared(): void {}
  abiViolated(...report: Report<'abiViolated'>): void;
  abiViolated(): void {}
  dropMarkerSeen(...report: Report<'dropMarkerSeen'>): void;
  dropMarkerSeen(): void {}
  patchApplied(...report: Report<'patchApplied'>): void;
  patchApplied(): void {}
  patchFailed(...report: Report<'patchFailed'>): void;
  patchFailed(): void {}
  readaheadStarted(...report: Report<'readaheadStarted'>): void;
  readaheadStarted(): void {}
  readaheadHopped(...report: Report<'readaheadHopped'>): void;
  readaheadHopped(): void {}
  readaheadSucceeded(...report: Report<'readaheadSucceeded'>): void;
  readaheadSucceeded(): void {}
  readaheadFailed(...report: Report<'readaheadFailed'>): void;
  readaheadFailed(): void {}
  sequenceBlocked(...report: Report<'sequenceBlocked'>): void;
  sequenceBlocked(): void {}
  fragmentsLost(...report: Report<'fragmentsLost'>): void;
  fragmentsLost(): void {}
  lossRaised(...report: Report<'lossRaised'>): void;
  lossRaised(): void {}
}
