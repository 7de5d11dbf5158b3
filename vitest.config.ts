import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['src/**/*.test.ts'],
    globalSetup: 'src/testing/shared-material.ts',
    setupFiles: 'src/testing/load-everything.ts',
    isolate: false,
    maxWorkers: 2,
    testTimeout: 120_000,
  },
});
