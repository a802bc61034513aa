import { CannotAnalyzeError } from '../model/problem.js';
import { printable } from '../output/plain-text.js';
import { EXIT } from './exit-codes.js';

/** Prints why a command failed, and returns the exit code. */
export function reportFailure(error: unknown): number {
  if (error instanceof CannotAnalyzeError) return fail(error.message, error.help);
  if (process.env.BEANS_DEBUG) throw error;
  const cause = error instanceof Error ? error.message : String(error);
  return fail(
    `beanscope failed on this project: ${cause}`,
    'This is a bug in beanscope. BEANS_DEBUG=1 shows the details for a bug report.',
  );
}

export function fail(cause: string, nextStep: string): number {
  const lines = [`beans: ${cause}`, nextStep].filter(Boolean);
  process.stderr.write(lines.map((line) => `${printable(line)}\n`).join(''));
  return EXIT.cannotAnalyze;
}
