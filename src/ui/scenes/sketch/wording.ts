import { formatRoom } from '../../../content/sketch/amounts';
import { formatCount, formatCountOf, formatShare } from '../../../content/words/format';
import { LEDGER } from '../../../worker/frame/core-tables';
import { ENDINGS, READER, RINGS } from '../../../worker/sketch/tables';
import { formatRecords, realCount, scaleNote } from '../kit/records';
import { formatTimeLeft } from '../kit/timers';
import type { Input, Layout, RingRow } from './layout';

/** What the reader is doing, in two short lines that also read as one. */
export function readerState(input: Input): [doing: string, how: string] {
  const { info, nowNs, tables } = input;
  const { watermark, timerMs, atStop } = info.scenario.buffer;
  const { readRing, readRecords, timerDueNs, stalledUntilNs, isBlocked, ending } = tables.row(READER);
  if (readRing >= 0) return ['reads', formatRecords(input, realCount(input, readRecords))];
  if (stalledUntilNs > 0) return ['is stalled', `for ${formatTimeLeft(stalledUntilNs - nowNs)}`];
  if (isBlocked) return ['waits', 'for the link'];
  if (ENDINGS[ending] !== 'running')
    return tables.rows(RINGS).some(({ unread }) => unread > 0) ? ['drains', 'what is left'] : ['is done', ''];
  if (Number.isFinite(timerDueNs)) return ['wakes', `in ${formatTimeLeft(timerDueNs - nowNs)}`];
  if (timerMs > 0) return ['waits', 'for a record'];
  if (watermark > 0) return ['waits', 'for the watermark'];
  if (info.scenario.interventions.some(({ action, atMs }) => action === 'trigger' && atMs * 1e6 >= nowNs))
    return ['waits', 'for a trigger'];
  return atStop === 'drain' ? ['waits', 'for the stop'] : ['is asleep', ''];
}

/** How full a ring is: a figure, and the words that follow it. */
export function fillWords(input: Input, { freeAt, writeAt }: RingRow): [figure: string, rest: string] {
  const { buffer } = input.info.scenario;
  const used = writeAt - freeAt;
  if (buffer.unit === 'slots' && buffer.capacity < 10_000) {
    return [
      `${formatCount(used)} of ${formatCount(buffer.capacity)}`,
      `${buffer.capacity === 1 ? 'slot' : 'slots'} in use${scaleNote(input)}`,
    ];
  }
  const share = used / buffer.capacity;
  // Whole percentages are calmer to watch, but must not hide the last of the room or the first of the records.
  const shown = share < 0.01 || share > 0.99 ? share : Math.round(share * 100) / 100;
  return [formatShare(shown), `of ${formatRoom(buffer, buffer.capacity)} in use${scaleNote(input)}`];
}

export function endingOf({ tables }: Input): string | undefined {
  const ending = ENDINGS[tables.row(READER).ending];
  return ending === 'running' ? undefined : ending;
}

export function ringName({ info }: Input, index: number): string {
  const letter = info.roster.writers[index]?.letter;
  return info.scenario.buffer.rings === 'shared' || letter === undefined ? 'The ring' : `${letter}’s ring`;
}

/** Over the rows, longest first. */
export function captions(input: Input, { places, crowd }: Layout): string[] {
  const { buffer } = input.info.scenario;
  const [{ index, ring }] = places;
  const ending = endingOf(input);
  const size = `${formatRoom(buffer, buffer.capacity)}${scaleNote(input)}`;
  const [figure, rest] = fillWords(input, ring);
  const name = `${ringName(input, index)}${input.selection === undefined ? ', the busiest' : ''}`;
  let texts = [`${figure} ${rest}`, figure];
  if (crowd !== undefined) texts = [`${name}: ${figure} ${rest}`, `${name}: ${figure}`, figure];
  else if (places.length > 1) texts = [`Each writer has a ring of ${size}`, `${size} each`];
  return [...(ending === undefined ? [] : texts.map((text) => `${text}, ${ending}`)), ...texts];
}

export function crowdCaptions({ tables }: Input): string[] {
  const rings = tables.rows(RINGS);
  const all = `All ${formatCount(rings.length)} rings`;
  const losing = rings.filter(({ lost }) => lost > 0).length;
  const heldUp = rings.filter(({ waiting }) => waiting > 0).length;
  const notes = [
    losing > 0 && `${formatCount(losing)} ${losing === 1 ? 'has' : 'have'} lost records`,
    heldUp > 0 && `${formatCountOf(heldUp, 'writer waits', 'writers wait')}`,
  ].filter((note) => note !== false);
  return [[`${all}, by how full they are`, ...notes].join('; '), [all, ...notes].join('; '), all];
}

export function describe(input: Input): string {
  const rings = input.tables.rows(RINGS);
  const { focus } = input.tables.row(READER);
  const waiting = rings.reduce((sum, ring) => sum + ring.waiting, 0);
  const { lost, delivered } = input.tables.row(LEDGER);
  return [
    rings.length > 1 && `There are ${formatCount(rings.length)} rings, one for each writer.`,
    `${ringName(input, focus)} has ${fillWords(input, rings[focus]).join(' ')}.`,
    waiting > 0 && `Waiting for room: ${formatRecords(input, realCount(input, waiting))}.`,
    `The reader ${readerState(input).join(' ').trim()}.`,
    `So far ${formatCount(delivered)} delivered and ${formatCount(lost)} lost.`,
  ]
    .filter((sentence) => sentence !== false)
    .join(' ');
}
