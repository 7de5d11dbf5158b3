import type { FuchsiaSettings } from '../../../pipeline/fuchsia/settings';
import type { FUCHSIA_EVENTS } from '../../../pipeline/fuchsia/vocabulary';
import type { Row } from '../../../worker/frame/table';
import { AREAS, ENGINE, MANAGER, PROVIDERS, THREADS } from '../../../worker/fuchsia/tables';
import { type Box, clamp, inset } from '../../canvas/geometry';
import { gridTrack } from '../kit/grid';
import type { SceneInput } from '../kit/scene';
import { RowsTrack } from '../kit/track';
import { type Zoomable } from '../kit/zoom';

export type Input = SceneInput<FuchsiaSettings, typeof FUCHSIA_EVENTS>;

export const DURABLE = 2;
export const HEADING_PX = 20;
const GAP_PX = 14;
const QUIRK_PX = 20;
const TALLY_PX = 22;

/** The rows of a frame that every part of the scene needs. */
export interface Shown {
  manager: Row<typeof MANAGER>;
  provider: Row<typeof PROVIDERS>;
  /** Undefined until the provider's first Initialize. */
  engine: Row<typeof ENGINE> | undefined;
}

export interface AreaLayout {
  row: Row<typeof AREAS>;
  /** Its title and its grid together. */
  box: Box;
  grid: RowsTrack;
}

export interface BufferLayout {
  box: Box;
  header: Box;
  areas: AreaLayout[];
}

/** Writers, the line for what is lost, the manager and the archive: all that surrounds the buffer. */
export interface FlowLayout {
  writers: { row: number; box: Box }[];
  tally: Box;
  manager: Box | undefined;
  tape: Box;
}

/** A part is undefined if this view, at this size, leaves it out. */
export interface Layout extends Shown {
  buffer?: BufferLayout;
  flow?: FlowLayout;
  quirk?: Box;
  headerTable?: Box;
  states?: Box;
  sequence?: Box;
}

/** Undefined if the workload has no writers, and so no provider. */
export function shownOf({ tables }: Pick<Input, 'tables'>): Shown | undefined {
  const provider = tables.rows(PROVIDERS).find(({ isShown }) => isShown);
  return provider && { provider, manager: tables.row(MANAGER), engine: tables.rows(ENGINE).at(0) };
}

function typicalRecordBytes({ info, tables }: Input): number {
  const writer = info.roster.writers[tables.numbers(THREADS)[0] ?? 0];
  const { sizeBytes, maxSizeBytes } = info.scenario.workload.groups[writer?.group ?? 0] ?? {
    sizeBytes: 256,
    maxSizeBytes: 0,
  };
  return Math.max(32, Math.ceil((sizeBytes + Math.max(sizeBytes, maxSizeBytes)) / 16) * 8);
}

function layOutBuffer(input: Input, box: Box): BufferLayout {
  const inner = inset(box, 6);
  const stripPx = box.height > 200 ? 22 : 16;
  const header = { ...inner, width: 48, height: stripPx };
  const rows = input.tables.rows(AREAS);
  const halfCount = rows.filter(({ area }) => area !== DURABLE).length;
  const halfWidth = (inner.width - 10 * (halfCount - 1)) / halfCount;
  const areas = rows.map((row): AreaLayout => {
    if (row.area === DURABLE) {
      const strip = { ...header, x: inner.x + header.width + 8, width: inner.width - header.width - 8 };
      const bar = { ...strip, x: strip.x + 84, width: strip.width - 84 };
      return { row, box: strip, grid: new RowsTrack(bar, 0, row.sizeBytes) };
    }
    const top = stripPx + 3;
    const half = {
      x: inner.x + row.area * (halfWidth + 10),
      y: inner.y + top,
      width: halfWidth,
      height: inner.height - top,
    };
    const cells = inset({ ...half, y: half.y + HEADING_PX, height: half.height - HEADING_PX }, 3);
    const { windowStart, windowBytes, cellBytes } = row;
    const grid = gridTrack(cells, windowStart, windowStart + windowBytes, cellBytes || typicalRecordBytes(input));
    return { row, box: half, grid };
  });
  return { box, header, areas };
}

function layOutWriters({ info, tables }: Input, column: Box): FlowLayout['writers'] {
  const rows = [...new Set(Array.from(tables.numbers(THREADS), (writer) => info.roster.writers[writer].row))];
  const pitch = Math.min(56, column.height / rows.length);
  const top = column.y + (column.height - pitch * rows.length) / 2;
  const height = Math.min(26, column.width, pitch - 3);
  return rows.map((row, index) => ({
    row,
    box: { ...column, y: top + index * pitch + (pitch - height) / 2, height },
  }));
}

function layOutCompactFlow(input: Input, { x, y, width, height }: Box): Pick<Layout, 'buffer' | 'flow'> {
  const tally = { x, y: y + height - TALLY_PX, width, height: TALLY_PX };
  const body = { x: x + 32, y: y + 1, width: width - 32 - 34, height: height - tally.height - 5 };
  const writers = layOutWriters(input, { ...body, x: x + 1, width: 22 });
  const tape = { x: x + width - 22, y: body.y + 4, width: 17, height: body.height - 8 };
  return { buffer: layOutBuffer(input, body), flow: { writers, tally, manager: undefined, tape } };
}

function layOutFlow(input: Input, { x, y, width, height }: Box): Pick<Layout, 'buffer' | 'flow'> {
  const [top, bottom] = [y + HEADING_PX, y + height - TALLY_PX - 2];
  const { mode } = input.info.scenario.buffer;
  const tally = { x, y: bottom + 2, width, height: TALLY_PX };
  const writers = layOutWriters(input, { x: x + 1, y: top, width: 80, height: bottom - top });
  const manager = { x: x + width - 83, y: top, width: 82, height: 50 };
  // Streaming needs room for the names of its two packets.
  const gap = mode === 'streaming' ? 90 : 30;
  const left = x + 108;
  const body = { x: left, y: top, width: manager.x - gap - left, height: bottom - top };
  const tapeTop = top + manager.height + 26;
  const tape = { x: manager.x + 4, y: tapeTop, width: manager.width - 8, height: bottom - tapeTop - 4 };
  return { buffer: layOutBuffer(input, body), flow: { writers, tally, manager, tape } };
}

function layOutCompactProtocol(whole: Box): Partial<Layout> {
  if (whole.height < 280) return { sequence: whole };
  const states = { ...whole, height: 104 };
  const y = states.height + GAP_PX / 2;
  return { states, sequence: { ...whole, y, height: whole.height - y } };
}

function layOutProtocolView(input: Input, whole: Box): Partial<Layout> {
  if (input.isCompact) return layOutCompactProtocol(whole);
  const width = clamp(whole.width * 0.36, 230, 380);
  const hasBuffer = whole.height >= 350 && !input.isPresented;
  const height = (whole.height - GAP_PX * (hasBuffer ? 2 : 1)) / (hasBuffer ? 3.15 : 2);
  const bufferY = 2 * (height + GAP_PX);
  return {
    states: { x: 0, y: 0, width, height },
    headerTable: { x: 0, y: height + GAP_PX, width, height },
    buffer: hasBuffer
      ? layOutBuffer(input, { x: 1, y: bufferY, width: width - 1, height: whole.height - bufferY })
      : undefined,
    sequence: { x: width + 28, y: 0, width: whole.width - width - 28, height: whole.height },
  };
}

export function layOut(input: Input): Layout | undefined {
  const shown = shownOf(input);
  if (shown === undefined) return undefined;
  const hasQuirk = (shown.engine?.quirk ?? -1) >= 0;
  const whole = { x: 0, y: 0, width: input.widthPx, height: input.heightPx - 1 - (hasQuirk ? QUIRK_PX : 0) };
  const quirk = hasQuirk ? { ...whole, y: whole.height + 3, height: QUIRK_PX - 3 } : undefined;
  const layOutView = input.view === 'protocol' ? layOutProtocolView : input.isCompact ? layOutCompactFlow : layOutFlow;
  return { ...shown, quirk, ...layOutView(input, whole) };
}

export function zoomableOf(area: Row<typeof AREAS>, slot: number): Zoomable {
  return { ...area, buffer: slot, isSummed: area.cellBytes > 0 };
}
