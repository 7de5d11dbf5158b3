import { expose, transfer } from 'comlink';
import type { Frame, FrameRequest } from './protocol';
import { Session } from './session';

class TransferringSession extends Session {
  override frame(request: FrameRequest, recycled?: ArrayBuffer): Frame {
    const frame = super.frame(request, recycled);
    return transfer(frame, [frame.buffer]);
  }
}

expose(new TransferringSession());
