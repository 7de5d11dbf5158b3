import type { Sink } from '../stages/sink';
import { CostedLink } from './costed-link';
import type { Link, LinkHost } from './link';
import type { LinkSettings } from './settings';

class FreeLink implements Link {
  readonly hasRoom = true;

  constructor(private readonly sink: Sink) {}

  send(writer: number, number: number, sizeBytes: number, producedNs: number, isUsable: boolean): void {
    this.sink.beginSend();
    this.sink.receive(writer, number, sizeBytes, producedNs, isUsable);
  }
}

export function createLink(settings: LinkSettings, host: LinkHost): Link {
  return settings.mode === 'free' ? new FreeLink(host.sink) : new CostedLink(settings, host);
}
