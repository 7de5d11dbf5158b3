import type { DatadogAdapter } from '../../pipeline/datadog/adapter';
import type { BufferView } from '../view';
import { inspect } from './inspect';
import { writeFrame } from './write-frame';
import { situation } from './situation';

export const view: BufferView<DatadogAdapter> = { kind: 'datadog', situation, writeFrame, inspect };
