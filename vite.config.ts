import react from '@vitejs/plugin-react';
import { defineConfig, type Plugin } from 'vite';

/** Most sites that show a preview want the image's whole URL, which only whoever hosts the page knows. */
const locatePreview: Plugin = {
  name: 'locate-preview',
  transformIndexHtml: (html) =>
    html.replace('./preview.png', (path) => (process.env.SITE_URL ? new URL(path, process.env.SITE_URL).href : path)),
};

export default defineConfig({
  // Relative addresses let the build run from any sub-path.
  base: './',
  plugins: [react(), locatePreview],
  // V8 can fold a top-level const into the code that uses it, but not a var.
  worker: { format: 'es', rolldownOptions: { output: { topLevelVar: false } } },
  build: {
    outDir: 'dist/page',
    target: 'es2023',
    chunkSizeWarningLimit: 700,
    reportCompressedSize: false,
    modulePreload: { polyfill: false },
  },
  logLevel: 'warn',
});
