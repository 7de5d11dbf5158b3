import type { Palette } from './palette';

type Fill = CanvasPattern | string;

/** Each pattern has one meaning, in every picture. */
export interface Patterns {
  /** Red hatching: lost by accident. */
  hatch: Fill;
  /** Grey stripes, leaning the other way: left out on purpose. */
  stripes: Fill;
  /** A grey mesh: delivered, but unusable. */
  mesh: Fill;
  /** Grey dots: space that holds nothing. */
  dots: Fill;
  /** Level grey lines: time spent waiting. */
  bars: Fill;
}

const TILE_PX = 6;

type Tile = CanvasRenderingContext2D;

function strokeDiagonals(tile: Tile, colour: string, lineWidth: number, lean: 1 | -1): void {
  for (const shift of [-TILE_PX, 0, TILE_PX]) {
    tile.moveTo(shift + TILE_PX / 2 - lean * TILE_PX, 1.5 * TILE_PX);
    tile.lineTo(shift + TILE_PX / 2 + lean * TILE_PX, -0.5 * TILE_PX);
  }
  tile.strokeStyle = colour;
  tile.lineWidth = lineWidth;
  tile.stroke();
}

/** `scale` is device pixels to one design pixel. */
export function patternsOf(context: CanvasRenderingContext2D, palette: Palette, scale: number): Patterns {
  const pattern = (background: string, draw: (tile: Tile) => void): Fill => {
    const canvas = document.createElement('canvas');
    canvas.width = canvas.height = Math.max(1, Math.round(TILE_PX * scale));
    const tile = canvas.getContext('2d');
    if (tile === null) return background;
    tile.scale(canvas.width / TILE_PX, canvas.width / TILE_PX);
    tile.fillStyle = background;
    tile.fillRect(0, 0, TILE_PX, TILE_PX);
    tile.fillStyle = palette.muted;
    draw(tile);
    const made = context.createPattern(canvas, 'repeat');
    made?.setTransform(new DOMMatrix().scale(1 / scale));
    return made ?? background;
  };
  return {
    hatch: pattern(palette.lossTint, (tile) => strokeDiagonals(tile, palette.loss, 1.5, 1)),
    stripes: pattern(palette.well, (tile) => strokeDiagonals(tile, palette.lineStrong, 1.25, -1)),
    mesh: pattern(palette.line, (tile) => {
      strokeDiagonals(tile, palette.muted, 0.9, 1);
      strokeDiagonals(tile, palette.muted, 0.9, -1);
    }),
    dots: pattern(palette.well, (tile) => {
      tile.arc(TILE_PX / 2, TILE_PX / 2, 0.85, 0, 2 * Math.PI);
      tile.fill();
    }),
    bars: pattern(palette.well, (tile) => {
      tile.fillStyle = palette.lineStrong;
      for (const y of [0, TILE_PX / 2]) tile.fillRect(0, y, TILE_PX, 1);
    }),
  };
}
