/** The choices that make a sketch. Sizes are in `unit`, and 0 means "none" wherever that makes sense. */
export interface SketchDesign {
  rings: 'shared' | 'per-writer';
  /** Of each ring. */
  capacity: number;
  unit: 'slots' | 'bytes';
  blockSize: number;
  blockHeader: number;
  whenFull: 'drop' | 'overwrite' | 'wait';
  timerMs: number;
  timerKind: 'periodic' | 'delay';
  /** With blocks, this and `batchLimit` count blocks. Otherwise `batchLimit` counts records. */
  watermark: number;
  batchLimit: number;
  keepReading: boolean;
  readMs: number;
  freeAt: 'start' | 'end';
  onTrigger: 'snapshot' | 'freeze' | 'flush';
  atStop: 'drain' | 'abandon';
}
