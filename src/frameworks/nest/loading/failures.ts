// What stops a file from loading, apart from import cycles.
import type { Context } from '../context.js';

export function reportInvalidKeys({ loader, trace }: Context): void {
  for (const { key, location, unknown } of loader.invalidKeys) {
    trace.report({
      code: 'invalid-module',
      key: ['property', location?.file ?? '', key],
      severity: 'error',
      message: `@Module() has the property "${key}", so loading this file throws.`,
      help: 'It takes only "imports", "providers", "controllers" and "exports".',
      location,
      unknown,
    });
  }
}
