import { Painter } from '../canvas/painter';
import { currentPalette } from '../canvas/palette';

const IMAGE_SCALE = 2;
export const PADDING_PX = 20;

/** A blank picture in the panel's colour, with two pixels to each design pixel. */
export function newPicture(widthPx: number, heightPx: number): Painter {
  const canvas = document.createElement('canvas');
  canvas.width = Math.ceil(widthPx) * IMAGE_SCALE;
  canvas.height = Math.ceil(heightPx) * IMAGE_SCALE;
  const context = canvas.getContext('2d');
  if (context === null) throw new Error('the browser gave no canvas');
  const painter = new Painter(context, currentPalette(), IMAGE_SCALE);
  painter.clear();
  painter.box({ x: 0, y: 0, width: canvas.width, height: canvas.height }, { fill: painter.palette.panel }, 0);
  return painter;
}

export function toPng({ context }: Painter): Promise<Blob> {
  return new Promise((resolve, reject) =>
    context.canvas.toBlob((png) => (png ? resolve(png) : reject(new Error('the picture is too large')))),
  );
}
