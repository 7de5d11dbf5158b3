import { formatBytes } from '../../../content/words/format';
import type { Row } from '../../../worker/frame/table';
import { BlockFate, BLOCKS, PROVIDERS, HIGHLIGHTS } from '../../../worker/fuchsia/tables';
import { type Box, inset } from '../../canvas/geometry';
import { tapeTargets } from '../kit/draw-tape';
import { tallyTargets } from '../kit/losses';
import { recordName } from '../kit/records';
import { type Target } from '../kit/targets';
import { talliesOf } from './draw-flow';
import { lifelinesIn } from './draw-sequence';
import { type AreaLayout, DURABLE, HEADING_PX, type Input, type Layout } from './layout';
import { areaName, fullness, providerName, providerState } from './wording';

type Named = Pick<Target, 'subject' | 'label'>;

const MANAGER_TARGET: Named = { subject: { type: 'manager' }, label: 'The trace manager and its registry' };

function providerTarget(provider: Row<typeof PROVIDERS>): Named {
  return {
    subject: { type: 'provider', slot: provider.slot },
    label: `${providerName(provider)}: ${providerState(provider)}`,
  };
}

function blockTarget(input: Input, slot: number, { row, grid }: AreaLayout, block: Row<typeof BLOCKS>): Target {
  const { writer, number, start, end, fate } = block;
  // The worker says where the chosen records are, even inside a cell of many.
  const held = input.tables
    .rows(HIGHLIGHTS)
    .filter((at) => at.area === row.area && at.start >= start && at.start < end);
  const place = {
    shapes: grid.shapesOf(start, end),
    holdsFollowed: held.some(({ isFollowed }) => isFollowed),
    holdsSelection: held.some(({ isFollowed }) => !isFollowed),
  };
  const size = row.cellBytes > 0 ? `first in a cell of ${formatBytes(row.cellBytes)}` : formatBytes(end - start);
  if (writer < 0) {
    return {
      subject: { type: 'definition', slot, offset: row.offset + start },
      label: `A definition, ${size}`,
      ...place,
    };
  }
  const state = fate === BlockFate.held ? 'unsaved' : fate === BlockFate.saved ? 'saved' : 'lost';
  const label = `Event ${recordName(input, writer, number)}, ${size}, ${state}`;
  return { subject: { type: 'record', writer, number }, label, ...place };
}

function lifelineTargets(input: Input, layout: Layout): Target[] {
  const { sequence } = layout;
  if (sequence === undefined) return [];
  const { registry, manager, providers } = lifelinesIn(input, layout, sequence);
  const head = (from: number, to: number): Box[] => [
    { x: from - 29, y: sequence.y + 1, width: to - from + 58, height: HEADING_PX - 3 },
  ];
  const heads = input.tables.rows(PROVIDERS).flatMap((provider) => {
    const x = providers.get(provider.id);
    return x === undefined ? [] : [{ ...providerTarget(provider), shapes: head(x, x) }];
  });
  return [{ ...MANAGER_TARGET, shapes: head(registry, manager) }, ...heads];
}

/** The parts of the scene that are larger than a record. */
function partTargets(input: Input, layout: Layout): Target[] {
  const { slot } = layout.provider;
  const present = (...boxes: (Box | undefined)[]): Box[] => boxes.filter((box) => box !== undefined);
  const areas = (layout.buffer?.areas ?? []).map(({ row, box }): Target => ({
    subject: { type: 'area', slot, area: row.area },
    label: `The ${formatBytes(row.sizeBytes)} of ${areaName(input, row)}: ${fullness(row)} used`,
    shapes: [box],
  }));
  const header: Target = {
    subject: { type: 'header', slot },
    label: 'The header: what is stored in the buffer, beside the engine’s live values',
    shapes: present(layout.buffer?.header, layout.headerTable),
  };
  return [
    ...(layout.engine === undefined ? [] : [header, ...areas]),
    { ...providerTarget(layout.provider), shapes: present(layout.states) },
    { ...MANAGER_TARGET, shapes: present(layout.flow?.manager) },
    ...lifelineTargets(input, layout),
  ];
}

export function landmarks(_: Input, layout: Layout | undefined): Record<string, Box[]> {
  const halves = layout?.buffer?.areas.filter(({ row }) => row.area !== DURABLE).map(({ box }) => box) ?? [];
  return {
    messages: layout?.sequence ? [inset(layout.sequence, -1)] : [],
    halves: halves.slice(1).map(({ x, width }) => ({ ...halves[0], width: x + width - halves[0].x })),
  };
}

export function targets(input: Input, layout: Layout | undefined): Target[] {
  if (layout === undefined) return [];
  const { buffer, flow, provider } = layout;
  const blocks = (buffer?.areas ?? []).flatMap((area) =>
    input.tables
      .rows(BLOCKS)
      .filter((block) => block.area === area.row.area)
      .map((block) => blockTarget(input, provider.slot, area, block)),
  );
  const around = flow ? [...tallyTargets(talliesOf(input, flow)), ...tapeTargets(input, flow.tape)] : [];
  return [...partTargets(input, layout), ...around, ...blocks];
}
