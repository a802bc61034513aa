import { join } from 'node:path';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  resolve: {
    // Vite cannot read a .cts file, so these come from the build.
    alias: [
      {
        find: /^.*\/(typescript|compiler-file)\.cjs$/,
        replacement: join(import.meta.dirname, 'dist/source/$1.cjs'),
      },
    ],
  },
  test: {
    include: ['test/**/*.test.{ts,tsx}'],
    exclude: ['test/conformance/cases/**'],
    // Most tests start `beans` with no variables, and it then has no cache. For those that pass
    // on their own variables, this keeps the user's cache out of it.
    globalSetup: 'test/support/own-cache.ts',
    testTimeout: 120_000,
    maxWorkers: '100%',
  },
});
