export interface Example {
  /** In the examples folder. */
  file: string;
  title: string;
  kind: string;
  story: string;
}

export const EXAMPLES: readonly Example[] = [
  {
    file: 'ring-wrapped.pftrace.gz',
    title: 'A ring that wrapped',
    kind: 'Perfetto trace',
    story: 'Thousands of events are in the file, and the trace looks empty.',
  },
  {
    file: 'long-trace-burst.pftrace.gz',
    title: 'A burst in a long trace',
    kind: 'Perfetto trace',
    story: 'The ring keeps up with its file for half a minute, and then does not.',
  },
  {
    file: 'shared-memory-full.pftrace.gz',
    title: 'Shared memory full',
    kind: 'Perfetto trace',
    story: 'The service was paused while a page wrote large events.',
  },
  {
    file: 'v2-ring-and-discard.pftrace.gz',
    title: 'Two experimental V2 buffers',
    kind: 'Perfetto trace',
    story: 'A ring loses its start, and a discard buffer its end.',
  },
  {
    file: 'no-loss.pftrace.gz',
    title: 'No loss',
    kind: 'Perfetto trace',
    story: 'Packets are flagged as dropped, yet nothing is missing.',
  },
  {
    file: 'long-recording.txt',
    title: 'A config with surprises',
    kind: 'TraceConfig',
    story: 'The service accepts it, and then does something else.',
  },
  {
    file: 'stats-rows.csv',
    title: 'A buffer that shut',
    kind: 'Trace Processor rows',
    story: 'The result of one query is enough for a diagnosis.',
  },
  {
    file: 'oneshot-overflow.fxt',
    title: 'A oneshot overflow',
    kind: 'Fuchsia trace',
    story: 'The buffer filled, and one small record says so.',
  },
];

/** Each is a data URL in a chunk of its own, which a host cannot decompress on the way and the one-file build can hold. */
const DATA_URLS = import.meta.glob<string>('./examples/*', { query: '?url&inline', import: 'default' });

export async function loadExample({ file }: Example): Promise<Blob> {
  const url = await DATA_URLS[`./examples/${file}`]().catch(() => {
    throw Object.assign(new Error('It did not download. Check the connection, and reload the page.'), {
      name: 'InputError',
    });
  });
  return (await fetch(url)).blob();
}
