import { formatBytes } from '../../../content/words/format';
import type { Row } from '../../../worker/frame/table';
import { BlockFate, BLOCKS, PROVIDERS } from '../../../worker/fuchsia/tables';
import { type Box, contains, type Point } from '../../canvas/geometry';
import { hitTestTape } from '../kit/draw-tape';
import type { Target } from '../kit/scene';
import { recordName } from '../kit/records';
import { lifelinesIn } from './draw-sequence';
import { type AreaLayout, HEADING_PX, type Input, type Layout, layOut } from './layout';
import { areaName, fullness, providerName, providerState } from './wording';

const BLOCKS_LISTED = 80;

/** Something to inspect, and where it is drawn. */
interface Region extends Target {
  boxes: Box[];
}

const MANAGER_TARGET: Target = { subject: { type: 'manager' }, label: 'The trace manager and its registry' };

function providerTarget(provider: Row<typeof PROVIDERS>): Target {
  return {
    subject: { type: 'provider', slot: provider.slot },
    label: `${providerName(provider)}: ${providerState(provider)}`,
  };
}

function blockRegion(input: Input, slot: number, { row, grid }: AreaLayout, block: Row<typeof BLOCKS>): Region {
  const { writer, number, start, end, fate } = block;
  const boxes = grid.boxes(start, end);
  const size = row.cellBytes > 0 ? `first in a cell of ${formatBytes(row.cellBytes)}` : formatBytes(end - start);
  if (writer < 0)
    return { subject: { type: 'definition', slot, offset: row.offset + start }, label: `A definition, ${size}`, boxes };
  const state = fate === BlockFate.held ? 'unsaved' : fate === BlockFate.saved ? 'saved' : 'lost';
  const label = `Event ${recordName(input, writer, number)}, ${size}, ${state}`;
  return { subject: { type: 'record', writer, number }, label, boxes };
}

function lifelineRegions(input: Input, layout: Layout): Region[] {
  const { sequence } = layout;
  if (sequence === undefined) return [];
  const { registry, manager, providers } = lifelinesIn(input, layout, sequence);
  const head = (from: number, to: number): Box[] => [
    { x: from - 29, y: sequence.y + 1, width: to - from + 58, height: HEADING_PX - 3 },
  ];
  const heads = input.tables.rows(PROVIDERS).flatMap((provider) => {
    const x = providers.get(provider.id);
    return x === undefined ? [] : [{ ...providerTarget(provider), boxes: head(x, x) }];
  });
  return [{ ...MANAGER_TARGET, boxes: head(registry, manager) }, ...heads];
}

/** The parts of the scene that are larger than a record. */
export function partRegions(input: Input, layout: Layout): Region[] {
  const { slot } = layout.provider;
  const present = (...boxes: (Box | undefined)[]): Box[] => boxes.filter((box) => box !== undefined);
  const areas = (layout.buffer?.areas ?? []).map(({ row, box }) => ({
    subject: { type: 'area', slot, area: row.area },
    label: `The ${formatBytes(row.sizeBytes)} of ${areaName(input, row)}: ${fullness(row)} used`,
    boxes: [box],
  }));
  const header = {
    subject: { type: 'header', slot },
    label: 'The header: what is stored in the buffer, beside the engine’s live values',
    boxes: present(layout.buffer?.header, layout.headerTable),
  };
  return [
    ...(layout.engine === undefined ? [] : [header, ...areas]),
    { ...providerTarget(layout.provider), boxes: present(layout.states) },
    { ...MANAGER_TARGET, boxes: present(layout.flow?.manager) },
    ...lifelineRegions(input, layout),
  ];
}

/** A region for each of the blocks that pass a test. */
export function blockRegions(
  input: Input,
  layout: Layout,
  accepts: (block: Row<typeof BLOCKS>, area: AreaLayout) => boolean,
): Region[] {
  return (layout.buffer?.areas ?? []).flatMap((area) =>
    input.tables
      .rows(BLOCKS)
      .filter((block) => block.area === area.row.area && accepts(block, area))
      .map((block) => blockRegion(input, layout.provider.slot, area, block)),
  );
}

export function hitTest(input: Input, point: Point): Target | undefined {
  const layout = layOut(input);
  if (layout === undefined) return undefined;
  const blocks = blockRegions(input, layout, ({ start, end }, { grid }) => {
    const byte = grid.byteAt(point);
    return byte !== undefined && byte >= start && byte < end;
  });
  const part = partRegions(input, layout).find(({ boxes }) => boxes.some((box) => contains(box, point)));
  return blocks.at(0) ?? part ?? (layout.flow && hitTestTape(input, layout.flow.tape, point));
}

export function targets(input: Input): Target[] {
  const layout = layOut(input);
  if (layout === undefined) return [];
  const events = blockRegions(input, layout, ({ writer }) => writer >= 0).slice(-BLOCKS_LISTED);
  const byLabel = new Map(
    [...partRegions(input, layout), ...events].map(({ subject, label }) => [label, { subject, label }]),
  );
  return [...byLabel.values()];
}
