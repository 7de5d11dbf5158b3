export interface Palette {
  panel: string;
  well: string;
  line: string;
  lineStrong: string;
  ink: string;
  muted: string;
  onInk: string;
  onHue: string;
  loss: string;
  lossTint: string;
  /** What the page points at. */
  focus: string;
  /** By a writer's row: its colour, a pale form for fills, and one in between. */
  hues: string[];
  tints: string[];
  halfTones: string[];
}

const HUE_COUNT = 8;

function channelsOf(hex: string): number[] {
  // The build may shorten #ffffff to #fff.
  const digits = hex.length === 4 ? hex.replace(/\w/g, '$&$&') : hex;
  return [1, 3, 5].map((at) => parseInt(digits.slice(at, at + 2), 16));
}

function mix(colour: string, background: string, share: number): string {
  const behind = channelsOf(background);
  const mixed = channelsOf(colour).map((channel, index) => Math.round(channel * share + behind[index] * (1 - share)));
  return `rgb(${mixed.join(' ')})`;
}

let cached: { theme: string | undefined; palette: Palette } | undefined;

/** The colours of theme.css, for the canvas. */
export function currentPalette(): Palette {
  const { theme } = document.documentElement.dataset;
  if (cached !== undefined && cached.theme === theme) return cached.palette;
  const style = getComputedStyle(document.documentElement);
  const read = (name: string): string => style.getPropertyValue(`--${name}`).trim();
  const panel = read('panel');
  const hues = Array.from({ length: HUE_COUNT }, (_, row) => read(`hue-${row}`));
  const palette = {
    panel,
    well: read('well'),
    line: read('line'),
    lineStrong: read('line-strong'),
    ink: read('ink'),
    muted: read('muted'),
    onInk: read('on-ink'),
    onHue: read('on-hue'),
    loss: read('loss'),
    lossTint: read('loss-tint'),
    focus: read('focus'),
    hues,
    tints: hues.map((hue) => mix(hue, panel, theme === 'dark' ? 0.22 : 0.15)),
    halfTones: hues.map((hue) => mix(hue, panel, 0.5)),
  };
  cached = { theme, palette };
  return palette;
}
