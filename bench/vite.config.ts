import { defineConfig } from 'vite';

// Bundled as the product is: a loader that compiles on the fly adds a cost to every call between modules.
export default defineConfig({
  publicDir: false,
  ssr: { noExternal: true, external: ['@playwright/test', 'vite'] },
  build: {
    ssr: 'bench/main.ts',
    outDir: '.cache/bench',
    target: 'node20',
    rolldownOptions: { output: { topLevelVar: false } },
  },
  logLevel: 'warn',
});
