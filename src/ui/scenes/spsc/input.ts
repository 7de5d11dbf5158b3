import type { SpscSettings } from '../../../pipeline/spsc/settings';
import type { SPSC_EVENTS } from '../../../pipeline/spsc/vocabulary';
import type { Row } from '../../../worker/frame/table';
import type { RINGS } from '../../../worker/spsc/tables';
import type { Palette } from '../../canvas/palette';
import type { SceneInput } from '../kit/scene';

export type Input = SceneInput<SpscSettings, typeof SPSC_EVENTS>;
export type Ring = Readonly<Row<typeof RINGS>>;

export interface Tones {
  hue: string;
  tint: string;
  halfTone: string;
}

export function isManual({ info }: Input): boolean {
  return info.scenario.buffer.mode === 'manual';
}

/** In manual mode the viewer is the writer. */
export function writerOf(input: Input, ring: number): { letter: string; name: string; row: number } {
  const writer = isManual(input) ? undefined : input.info.roster.writers[ring];
  return writer ?? { letter: '', name: isManual(input) ? 'Your calls' : 'no writer', row: 0 };
}

export function tonesOf(palette: Palette, input: Input, ring: number): Tones {
  const { row } = writerOf(input, ring);
  return { hue: palette.hues[row], tint: palette.tints[row], halfTone: palette.halfTones[row] };
}
