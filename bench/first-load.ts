import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { sum } from 'd3-array';
import { withSite } from './browser';
import type { Measured } from './figures';

/** Runs in the page. Resolves to the time at which the scene's canvas is first drawn on. */
function noteFirstDrawing(): void {
  const { prototype } = CanvasRenderingContext2D;
  const { fillText } = prototype;
  const firstDrawing = new Promise((resolve) => {
    prototype.fillText = function (...args) {
      if (this.canvas.matches('.scene-canvas')) resolve(Date.now());
      fillText.apply(this, args);
    };
  });
  Object.assign(window, { firstDrawing });
}

/** Every script that the page or a worker asks for before the scene is drawn, whether or not it was needed. */
export function measureFirstLoad(): Promise<Measured> {
  return withSite(async (site) => {
    const page = await site.newPage();
    const requests: { path: string; atMs: number }[] = [];
    page.context().on('request', (request) => {
      requests.push({ path: new URL(request.url()).pathname, atMs: Date.now() });
    });
    await page.addInitScript(noteFirstDrawing);
    await page.goto(site.url);
    const drawnAtMs = await page.evaluate<number>('firstDrawing');
    const paths = new Set(requests.filter(({ atMs }) => atMs <= drawnAtMs).map(({ path }) => path));
    const scripts = [...paths]
      .filter((path) => path.endsWith('.js'))
      .map((path) => ({ path, kb: gzipSync(readFileSync(join('dist/page', path))).length / 1000 }))
      .sort((a, b) => b.kb - a.kb);
    if (!scripts.some(({ path }) => path.includes('worker'))) throw new Error('The worker’s script was not seen');
    return {
      figures: { first_load_kb: sum(scripts, ({ kb }) => kb) },
      details: scripts.map(({ path, kb }) => `${kb.toFixed(1).padStart(6)} kB  ${path}`),
    };
  });
}
