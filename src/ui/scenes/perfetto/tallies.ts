import type { PERFETTO_CAUSES } from '../../../pipeline/perfetto/vocabulary';
import { bufferLossesOf, type Loss, type Tally, tallyOf } from '../kit/losses';
import { realCount } from '../kit/records';
import { RingTrack } from '../kit/track';
import { tallyBoxOf } from './draw-summary';
import { type Input, type Layout, TALLY_PX } from './layout';

type CauseName = keyof typeof PERFETTO_CAUSES;

/** What is lost on the way to a central buffer. */
export const BEFORE_THE_RING: readonly string[] = [
  'shared_memory_full',
  'dropped_mid_packet',
  'backlog_full',
  'writer_killed',
  'process_aborted',
  'left_in_shared_memory',
  'unfinished_at_stop',
] satisfies CauseName[];

const AT_THE_FILE: readonly string[] = ['over_file_limit', 'file_closed'] satisfies CauseName[];

/** The ledger does not say which ring lost a packet, so each of several rings counts its own chunks. */
function ringTallies(input: Input, { rings }: Layout, losses: Loss[]): Tally[] {
  const align = rings[0].track instanceof RingTrack ? 'center' : 'left';
  if (input.info.bufferCount === 1) return tallyOf(input, losses, tallyBoxOf(rings[0]), align);
  return rings
    .filter(({ ring }) => ring.lostChunks > 0 && losses.length > 0)
    .map((layout) => {
      const count = realCount(input, layout.ring.lostChunks);
      const chunks = count === 1 ? 'chunk' : 'chunks';
      const words = [`${chunks} ${layout.ring.isDiscard ? 'discarded' : 'overwritten'}`, `${chunks} lost`, chunks];
      return { count, words, box: tallyBoxOf(layout), align };
    });
}

/** What has been lost so far, at the place that lost it. A small scene has only the ring to show it in. */
export function talliesOf(input: Input, layout: Layout): Tally[] {
  const { memories, tape } = layout;
  const losses = bufferLossesOf(input);
  const at = (names: readonly string[]): Loss[] => losses.filter(({ cause }) => names.includes(cause.name));
  if (tape === undefined || memories.length === 0) return ringTallies(input, layout, losses);
  const [early, late] = [at(BEFORE_THE_RING), at(AT_THE_FILE)];
  const inRings = losses.filter((loss) => !early.includes(loss) && !late.includes(loss));
  const y = input.heightPx - TALLY_PX;
  return [
    ...tallyOf(
      input,
      early,
      { x: 2, y, width: layout.service.x + 16, height: TALLY_PX },
      'left',
      'before reaching the buffer',
    ),
    ...ringTallies(input, layout, inRings),
    ...tallyOf(input, late, { x: input.widthPx - 84, y, width: 84, height: TALLY_PX }, 'center'),
  ];
}
