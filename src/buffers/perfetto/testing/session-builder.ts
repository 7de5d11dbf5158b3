import { PacketScript } from '../packet-script';
import { Service } from '../service';

const NESTED_TAG = 7202;

/** A session of one producer with two pages and one writer, unless told otherwise. */
export function buildSession({ producer = {}, whenFull = 'drop', writerCount = 1, listener = {}, ...config } = {}) {
  return new Service(
    {
      buffers: [{ version: 'v1', policy: 'overwrite', sizeBytes: 256 * 1024 }],
      producers: [
        {
          sharedMemoryBytes: 8192,
          pageBytes: 4096,
          scraping: true,
          directPatching: false,
          onFlush: 'ack',
          writesOnIpcThread: false,
          ...producer,
        },
      ],
      writers: Array.from({ length: writerCount }, () => ({ producer: 0, buffer: 0, whenFull })),
      ...config,
    },
    listener,
  );
}

export function nestedPacket(sizeBytes) {
  return new PacketScript().beginPacket().openMessage(NESTED_TAG).string(0x0a, sizeBytes, 1, 1).endPacket();
}

export function handleEverything(service) {
  for (const producer of service.producers) producer.send();
  while (service.hasMessages) service.handleNext();
}

export function readEverything(service) {
  for (service.requestRead(); service.reader.isReading;) service.readNext();
}
