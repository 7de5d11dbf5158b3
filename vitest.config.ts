import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['src/**/*.test.ts'],
    globalSetup: 'src/testing/shared-material.ts',
    setupFiles: 'src/testing/load-everything.ts',
    isolate: false,
    testTimeout: 120_000,
  },
});
