import { defineConfig } from 'vite';

// The command is bundled with its libraries, so the installed package needs no others.
export default defineConfig({
  publicDir: false,
  ssr: { noExternal: true },
  build: {
    ssr: 'src/cli/ringscope.ts',
    outDir: 'dist/cli',
    target: 'node20',
    rolldownOptions: {
      output: { chunkFileNames: '[name].js', banner: (chunk) => (chunk.isEntry ? '#!/usr/bin/env node' : '') },
    },
  },
  logLevel: 'warn',
});
