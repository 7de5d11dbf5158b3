import react from '@vitejs/plugin-react';
import { defineConfig } from 'vite';

export default defineConfig({
  // Relative addresses let the build run from any sub-path.
  base: './',
  plugins: [react()],
  worker: { format: 'es' },
  build: { outDir: 'dist/page', target: 'es2023', chunkSizeWarningLimit: 700, reportCompressedSize: false },
  logLevel: 'warn',
});
