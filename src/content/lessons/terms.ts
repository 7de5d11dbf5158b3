import { glossaryOf } from '../words/glossary';

/** Words that the lab takes for granted, and a beginner cannot. A buffer's own meaning of one comes first. */
const PLAIN_TERMS: Record<string, string> = {
  record: 'One note of something that a program did, with the time at which it did it.',
  trace: 'All the records of one run of a program, in the order of time.',
  buffer: 'Memory of a fixed size, in which records wait until they are saved.',
  reader: 'What takes records out of the buffer, to save them or send them on.',
  ring: 'A buffer that is used in a circle: after its end, writing goes on at its start.',
  thread: 'One of the strands of work that a program runs at the same time.',
  process: 'One running program, with memory of its own.',
  kernel: 'The core of an operating system. Its code can seldom afford to wait.',
  CPU: 'One of the processors in a computer. Each runs one thread at a time.',
  lock: 'A way to make threads take turns. It is safe, but a thread may have to wait for it.',
  atomic: 'Done in one step, so that no other thread can see it half done.',
  allocator: 'Code that hands out pieces of memory.',
  ID: 'A number that stands for something longer, such as a name.',
  hash: 'A scrambling of a number, which spreads things about as if by chance, and the same way each time.',
  asynchronous: 'Going on with the next thing, without waiting for the reply to the last.',
  synchronous: 'Waiting for the reply to each thing before going on with the next.',
  BufferStats: 'The counters that Perfetto keeps for each buffer, and writes into the trace.',
  utilisation: 'The share of a buffer that holds data which has not been read yet.',
  'flight recorder': 'A buffer that always holds the latest records, and is read only when something goes wrong.',
  trigger: 'A signal from the program that something worth keeping has just happened.',
  Antithesis: 'A testing service. Its assertions mark places in a program that a test should reach.',
  RETAIN: 'The disposition that leaves the buffer as it is.',
  CLEAR_NONDURABLE: 'The disposition that throws the events away, and keeps their names.',
  CLEAR_ENTIRE: 'The disposition that throws away the events and their names.',
  STARTED: 'The message with which a provider says that it is tracing.',
  STOPPED: 'The message with which a provider says that it has stopped, and that its buffer may be read.',
};

/** The terms of a step whose lanes have these kinds of buffer. The first lane's meanings win. */
export function termsFor(kinds: readonly string[]): Record<string, string> {
  return Object.assign({}, PLAIN_TERMS, ...kinds.toReversed().map(glossaryOf)) as Record<string, string>;
}
