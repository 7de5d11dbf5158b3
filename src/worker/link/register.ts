import { CostedLink } from '../../pipeline/link/costed-link';
import type { BufferView } from '../view';
import { inspectLink } from './inspect';
import { writeLinkFrame } from './write-frame';

export const view: BufferView = {
  kind: 'link',
  writeFrame(frame, simulation, request) {
    if (simulation.link instanceof CostedLink) writeLinkFrame(frame, simulation, simulation.link, request);
  },
  inspect(simulation, subject) {
    return simulation.link instanceof CostedLink ? inspectLink(simulation, simulation.link, subject) : undefined;
  },
};
