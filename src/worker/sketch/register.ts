import type { SketchAdapter } from '../../pipeline/sketch/adapter';
import type { BufferView } from '../view';
import { inspect } from './inspect';
import { situation } from './situation';
import { writeFrame } from './write-frame';

export const view: BufferView<SketchAdapter> = { kind: 'sketch', writeFrame, inspect, situation };
