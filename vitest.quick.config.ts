// The tests that call the source in-process and take seconds. They need no fresh build.
import { mergeConfig } from 'vitest/config';
import whole from './vitest.config.js';

export default mergeConfig(whole, {
  test: {
    exclude: [
      // These start processes, and so test the build.
      'test/cli/**',
      'test/cache/commands.test.ts',
      'test/container/loading.test.ts',
      'test/tui/terminal.test.ts',
      'test/fixing/cases.test.ts',
      'test/lsp/**',
      'test/explorer/**',
      'test/conformance/{described,run}.test.ts',
      'test/nest/{advice,environment,harmless-edits}.test.ts',
      'test/session/stored.test.ts',
      'test/install.test.ts',
      'test/package.test.ts',
      // This reads many real packages.
      'test/conformance/{nest,testing-modules}.test.ts',
      // These analyse large, hostile or generated input.
      'test/input/**',
      'test/cache/edits.test.ts',
      'test/**/agreement.test.ts',
      'test/nest/generated/**',
      'test/nest/{certainty,configuration}.test.ts',
      'test/tui/navigate.test.ts',
    ],
  },
});
