import { formatBytes, formatCount, formatCountOf, formatNs, formatRate, formatShare } from '../../content/words/format';
import { BOTTLENECK_TEXTS } from '../../content/link/bottlenecks';
import { batchName, routeName } from '../../content/link/sentences';
import { routeThroughput, throughput } from '../../pipeline/link/bottleneck';
import type { CostedLink } from '../../pipeline/link/costed-link';
import { Item } from '../../pipeline/link/items';
import { Batch, type Route } from '../../pipeline/link/route';
import { type Activity, Doing } from '../../pipeline/link/meters';
import type { Simulation } from '../../pipeline/run/simulation';
import type { Fact, Inspection, InspectionSection, RecordId, Subject } from '../protocol';
import { locateRecord, writersByRoute } from './locate';

const ROWS_LISTED = 24;

type BatchField = keyof typeof Batch;

/** A batch's journey: each step's name, and the times between which it lies. */
const STEPS: readonly (readonly [name: string, from: BatchField, to: BatchField])[] = [
  ['in the queue', 'oldestArrivedNs', 'startedNs'],
  ['at the sender', 'startedNs', 'sentNs'],
  ['waiting for the wire', 'sentNs', 'crossingNs'],
  ['on the wire', 'crossingNs', 'crossedNs'],
  ['in flight', 'crossedNs', 'arrivedNs'],
  ['waiting for the receiver', 'arrivedNs', 'receivingNs'],
  ['at the receiver', 'receivingNs', 'deliveredNs'],
];

function fact(label: string, value: string, opens?: Subject): Fact {
  return { label, value, opens };
}

function routeSubject({ index }: Route): Subject {
  return { type: 'lane', lane: index };
}

function batchSubject({ index }: Route, batch: number): Subject {
  return { type: 'batch', lane: index, batch };
}

function whereIs(route: Route, batch: number, atNs: number): string {
  if (batch < route.nextDelivered)
    return route.batches.get(batch, Batch.hasFailed) ? 'failed at the sink' : 'delivered';
  return (STEPS.findLast(([, from]) => route.batches.get(batch, Batch[from]) <= atNs) ?? STEPS[0])[0];
}

function timeSection(title: string, { times }: Activity, names: [Doing, string][], atNs: number): InspectionSection {
  const rows = [...names, [Doing.idle, 'idle'] as const].map(([doing, name]) => ({
    cells: [name, formatShare(times[doing].shareLately(atNs)), formatNs(times[doing].total(atNs))],
  }));
  return { title, columns: ['', 'Lately', 'In all'], rows };
}

function batchList(route: Route, atNs: number): InspectionSection {
  const { batches } = route;
  const rows = Array.from({ length: Math.min(ROWS_LISTED, batches.length) }, (_, age) => {
    const batch = batches.tail - 1 - age;
    return {
      cells: [formatCount(batch + 1), formatCount(batches.get(batch, Batch.count)), whereIs(route, batch, atNs)],
      opens: batchSubject(route, batch),
      isLoss: batches.get(batch, Batch.hasFailed) === 1,
    };
  });
  return { title: 'Latest batches', columns: ['Batch', 'Records', 'Now'], rows };
}

function creditSection(route: Route): InspectionSection {
  return {
    title: `Its ${formatCountOf(route.creditTotal, 'credit')}`,
    facts: [
      fact('At the sender', formatCount(route.creditsAtSender)),
      fact('Spent on batches', formatCount(route.creditsInBatches)),
      fact('Owed by the receiver', formatCount(route.creditsOwed)),
      fact('On their way back', formatCount(route.creditsReturning)),
    ],
  };
}

function inspectRoute(simulation: Simulation, link: CostedLink, route: Route): Inspection {
  const { model } = link;
  const atNs = simulation.clock.nowNs;
  const isSync = model.settings.mode === 'sync';
  const writers = writersByRoute(simulation, link)[route.index];
  const letters = writers.slice(0, ROWS_LISTED).map((writer) => simulation.roster.writers[writer].letter);
  const more = writers.length > letters.length ? ` and ${formatCount(writers.length - letters.length)} more` : '';
  const facts = [
    fact('Writers', letters.length > 0 ? letters.join(', ') + more : 'none is hashed here'),
    fact('In the queue', `${formatCount(route.waitingCount)} of ${formatCount(model.settings.queueSize)}`),
    fact('In transit', formatCount(route.inTransitCount)),
    fact('Passed to the sink', formatCount(route.deliveredItems.total(atNs))),
    fact('Lately', formatRate(routeThroughput(model, route, atNs) * simulation.scenario.scale)),
    fact('Found it full', formatCountOf(route.refusedCount, 'time')),
  ];
  const waiting = isSync ? 'waiting for a reply' : 'waiting for credits';
  const returning = isSync ? 'replying' : 'returning credits';
  return {
    title: `Link ${routeName(route.index)}`,
    sections: [
      { title: 'Records', facts },
      ...(isSync ? [] : [creditSection(route)]),
      timeSection(
        'Sender',
        route.sender,
        [
          [Doing.working, 'sending'],
          [Doing.waiting, waiting],
        ],
        atNs,
      ),
      timeSection(
        'Receiver',
        route.receiver,
        [
          [Doing.working, 'receiving'],
          [Doing.returning, returning],
        ],
        atNs,
      ),
      batchList(route, atNs),
    ],
  };
}

function costSection({ model: { costs, settings } }: CostedLink, count: number, sizeBytes: number): InspectionSection {
  const both = (name: string, ns: number): [string, number, number] => [name, ns, ns];
  const parts: [string, number, number][] = [
    both('one call', settings.callNs),
    ['its records', count * settings.sendRecordNs, count * settings.receiveRecordNs],
    both('allocating', costs.allocationNs(count)),
    both('copying', costs.copyNs(sizeBytes)),
  ];
  const rows = parts.map(([name, senderNs, receiverNs]) => ({
    cells: [name, formatNs(senderNs), formatNs(receiverNs)],
  }));
  return { title: 'What it costs', columns: ['', 'Sender', 'Receiver'], rows };
}

function recordList({ roster }: Simulation, { items }: Route, first: number, count: number): InspectionSection {
  const rows = Array.from({ length: Math.min(ROWS_LISTED, count) }, (_, index) => {
    const [writer, number, sizeBytes] = [Item.flow, Item.number, Item.sizeBytes].map((at) =>
      items.get(first + index, at),
    );
    return {
      cells: [roster.writers[writer].letter, formatCount(number), formatBytes(sizeBytes)],
      opens: { type: 'record', writer, number } as const,
    };
  });
  const title = count > rows.length ? `Its first ${rows.length} records` : 'Its records';
  return { title, columns: ['Writer', 'Record', 'Size'], rows };
}

function inspectBatch(simulation: Simulation, link: CostedLink, route: Route, batch: number): Inspection {
  const atNs = simulation.clock.nowNs;
  const heading = {
    title: `${batchName(batch)} of ${routeName(route.index)}`,
    history: { args: { route: route.index, batch } },
  };
  if (batch < route.batches.head || batch >= route.batches.tail) {
    const text = batch < route.batches.head ? 'It reached the sink a while ago.' : 'It has not set off yet.';
    return { ...heading, sections: [{ title: 'Now', text }] };
  }
  const field = (name: BatchField): number => route.batches.get(batch, Batch[name]);
  const facts = [
    { ...fact('Now', whereIs(route, batch, atNs)), isLoss: field('hasFailed') === 1 },
    fact('Records', `${formatCount(field('count'))} of at most ${formatCount(link.model.settings.batchSize)}`),
    fact('Size', formatBytes(field('sizeBytes'))),
    fact('Route', formatCount(route.index + 1), routeSubject(route)),
  ];
  const steps = STEPS.filter(([, , to]) => field(to) < Infinity).map(([name, from, to]) =>
    fact(name[0].toUpperCase() + name.slice(1), formatNs(field(to) - field(from))),
  );
  const sections = [
    { title: 'Batch', facts },
    { title: 'Where its oldest record’s time goes', facts: steps },
    costSection(link, field('count'), field('sizeBytes')),
    ...(batch < route.nextDelivered ? [] : [recordList(simulation, route, field('firstItem'), field('count'))]),
  ];
  return { ...heading, sections };
}

function inspectWhole({ clock, scenario: { scale } }: Simulation, link: CostedLink): Inspection {
  const { model } = link;
  const atNs = clock.nowNs;
  const { bottleneck, share } = link.verdict(atNs);
  const { name, evidence, remedy } = BOTTLENECK_TEXTS[bottleneck];
  const recordBytes = link.meanRecordBytes(atNs);
  const ceilings = model.costs
    .ceilings(recordBytes)
    .map(({ limit, perSecond }) =>
      fact(BOTTLENECK_TEXTS[limit].name, perSecond === Infinity ? 'no limit' : formatRate(perSecond * scale)),
    );
  const routes = model.routes.map((route) => ({
    cells: [
      formatCount(route.index + 1),
      formatCount(route.waitingCount),
      formatRate(routeThroughput(model, route, atNs) * scale),
    ],
    opens: routeSubject(route),
  }));
  const facts = [
    fact('Lately means the last', formatNs(model.window.lengthNs(atNs))),
    fact('Carried lately', formatRate(throughput(model, atNs) * scale)),
    fact('Mean record', formatBytes(recordBytes)),
    fact('Round trip of a full batch', formatNs(model.costs.roundTripNs(recordBytes))),
    fact('In the reader’s hands', formatCount(link.hands.length)),
  ];
  return {
    title: 'The link',
    sections: [
      { title: `Bottleneck: ${name}`, text: `${evidence} ${formatShare(share)} of the time. ${remedy}` },
      { title: 'Measured', facts },
      { title: 'Ceilings, with full batches', facts: ceilings },
      timeSection('Wire', model.wire, [[Doing.working, 'busy']], atNs),
      timeSection('Reader', link.reader, [[Doing.waiting, 'waiting for room']], atNs),
      { title: 'Routes', columns: ['Route', 'Queued', 'Lately'], rows: routes },
    ],
  };
}

function inspectRecord(simulation: Simulation, link: CostedLink, record: RecordId): Inspection | undefined {
  const place = locateRecord(simulation, link, record);
  if (place === undefined) return undefined;
  const { route } = place;
  const facts = [fact('Route', formatCount(route.index + 1), routeSubject(route))];
  if (place.in === 'batch') {
    const where = whereIs(route, place.batch, simulation.clock.nowNs);
    facts.push(fact('Now', `${batchName(place.batch)}, ${where}`, batchSubject(route, place.batch)));
  } else {
    const where = place.in === 'hands' ? 'in the reader’s hands' : 'in the queue';
    facts.push(fact('Now', `${where}, behind ${formatCount(place.ahead)}`));
  }
  const title = `Record ${formatCount(record.number)} of ${simulation.roster.writers[record.writer].letter}`;
  return { title, writer: record.writer, sections: [{ title: 'In the link', facts }] };
}

export function inspectLink(simulation: Simulation, link: CostedLink, subject: Subject): Inspection | undefined {
  if (subject.type === 'link') return inspectWhole(simulation, link);
  if (subject.type === 'record') {
    return inspectRecord(simulation, link, { writer: Number(subject.writer), number: Number(subject.number) });
  }
  if (subject.type !== 'lane' && subject.type !== 'batch') return undefined;
  const route = link.model.routes.find(({ index }) => index === subject.lane);
  if (route === undefined) return undefined;
  if (subject.type === 'lane') return inspectRoute(simulation, link, route);
  const batch = Number(subject.batch);
  const isBatch = subject.type === 'batch' && Number.isInteger(batch) && batch >= 0;
  return isBatch ? inspectBatch(simulation, link, route, batch) : undefined;
}
