import * as encode from '../../buffers/fxt/encode';

/** An .fxt file: the magic record, then whatever each step writes. */
export function fxtOf(...steps) {
  const view = new DataView(new ArrayBuffer(1 << 20));
  const end = steps.reduce((at, step) => step(view, at), encode.writeMagic(view, 0));
  return new Uint8Array(view.buffer, 0, end);
}

const eventWith = (fields) => Object.assign(new encode.FxtEvent(), fields);

export const fxt = {
  provider: (id, name) => (view, at) => encode.writeProviderInfo(view, at, id, name),
  section: (id) => (view, at) => encode.writeProviderSection(view, at, id),
  overflow: (id) => (view, at) => encode.writeProviderEvent(view, at, id, 0),
  ticks: (perSecond) => (view, at) => encode.writeInitialization(view, at, perSecond),
  string: (index, text) => (view, at) => encode.writeStringRecord(view, at, index, text),
  event: (timestamp, nameRef) => (view, at) => encode.writeEvent(view, at, eventWith({ timestamp, nameRef })),
  blob: (payloadBytes) => (view, at) => encode.writeLargeBlob(view, at, eventWith({}), payloadBytes, 7),
};
