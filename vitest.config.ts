import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: { include: ['src/**/*.test.ts'], globalSetup: 'src/testing/shared-material.ts', testTimeout: 120_000 },
});
