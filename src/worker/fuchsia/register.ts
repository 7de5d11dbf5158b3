import type { FuchsiaAdapter } from '../../pipeline/fuchsia/adapter';
import { paged } from '../frame/windows';
import type { BufferView } from '../view';
import { annotateBytes } from './byte-page';
import { inspect } from './inspect';
import { writeFrame } from './write-frame';
import { situation } from './situation';

export const view: BufferView<FuchsiaAdapter> = {
  kind: 'fuchsia',
  situation,
  writeFrame,
  inspect,
  bytes: paged(annotateBytes),
};
