import { join } from 'node:path';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  resolve: {
    // Vite cannot read a .cts file, so this one comes from the build.
    alias: [
      {
        find: /^.*\/typescript\.cjs$/,
        replacement: join(import.meta.dirname, 'dist/source/typescript.cjs'),
      },
    ],
  },
  test: {
    include: ['test/**/*.test.{ts,tsx}'],
    exclude: ['test/conformance/cases/**'],
    testTimeout: 120_000,
    maxWorkers: '100%',
  },
});
