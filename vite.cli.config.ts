import { defineConfig } from 'vite';

// The command is bundled with its libraries, so the installed package needs no others.
export default defineConfig({
  publicDir: false,
  ssr: { noExternal: true },
  build: {
    ssr: true,
    outDir: 'dist/cli',
    target: 'node20',
    rolldownOptions: {
      input: ['src/cli/ringscope.ts', 'src/cli/trial-thread.ts'],
      // V8 folds a top-level const into the code that uses it, but not a var.
      output: {
        topLevelVar: false,
        chunkFileNames: '[name].js',
        banner: (chunk) => (chunk.name === 'ringscope' ? '#!/usr/bin/env node' : ''),
      },
    },
  },
  logLevel: 'warn',
});
