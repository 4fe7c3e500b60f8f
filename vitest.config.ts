import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    // Generous: these only catch a hang, and say nothing about speed.
    testTimeout: 240_000,
    hookTimeout: 120_000,
    unstubEnvs: true,
    maxWorkers: 2,
  },
});
