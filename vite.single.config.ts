import { readFileSync } from 'node:fs';
import { defineConfig, mergeConfig, type Plugin } from 'vite';
import { viteSingleFile } from 'vite-plugin-singlefile';
import page from './vite.config.ts';

/** A page opened from disk may not fetch a worker's script, so each goes inside the page. */
const inlineWorkers: Plugin = {
  name: 'inline-workers',
  enforce: 'pre',
  async resolveId(source, importer) {
    return source.endsWith('?worker') ? this.resolve(`${source}&inline`, importer) : null;
  },
};

/** Nothing lies beside the one file, so the icon goes inside it, and the tags that need other files go. */
const inlineIcon: Plugin = {
  name: 'inline-icon',
  transformIndexHtml: (html) =>
    html
      .replace('./icon.svg', `data:image/svg+xml,${encodeURIComponent(readFileSync('public/icon.svg', 'utf8'))}`)
      .replace(/<(link|meta)\s[^>]*"(manifest|og:image|twitter:card)[^>]*>\s*/g, ''),
};

const nameTheFile: Plugin = {
  name: 'name-the-file',
  enforce: 'post',
  generateBundle(_, bundle) {
    const { source } = bundle['index.html'] as { source: string };
    Reflect.deleteProperty(bundle, 'index.html');
    this.emitFile({ type: 'asset', fileName: 'ringscope.html', source });
  },
};

// The whole app as one HTML file that runs offline.
export default mergeConfig(
  page,
  defineConfig({
    publicDir: false,
    plugins: [inlineWorkers, inlineIcon, viteSingleFile(), nameTheFile],
    // From disk, browsers start only classic workers.
    worker: { format: 'iife', rolldownOptions: { output: { codeSplitting: false } } },
    build: { outDir: 'dist/single', chunkSizeWarningLimit: 5000 },
  }),
);
