import { defineConfig } from 'vitest/config';

// Limits are generous: they catch a hang, and never judge speed.
const common = { testTimeout: 120_000, hookTimeout: 300_000 };

export default defineConfig({
  test: {
    globalSetup: 'test/support/build-command.ts',
    projects: [
      {
        test: {
          ...common,
          name: 'product',
          include: ['test/**/*.test.{ts,tsx}'],
          exclude: ['test/firmware/**', 'test/package/**', 'test/platforms/**'],
        },
      },
      // The part of the product's tests that needs no outside program, less the longest seeded runs.
      {
        test: {
          ...common,
          name: 'quick',
          isolate: false,
          exclude: ['test/drives/one-description.test.ts'],
          include: [
            'test/{belts,dashboard,device-protocol,drives,register,units,visit}/**/*.test.{ts,tsx}',
            'test/log/log.test.ts',
            'test/meters/wire/*.test.ts',
            'test/signal/pluck-finder.test.ts',
          ],
        },
      },
      { test: { ...common, name: 'firmware', include: ['test/firmware/**/*.test.ts'] } },
      { test: { ...common, name: 'package', include: ['test/package/**/*.test.ts'] } },
      { test: { ...common, name: 'platforms', include: ['test/platforms/**/*.test.ts'] } },
    ],
  },
});
