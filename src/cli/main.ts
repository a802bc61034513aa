import chalk from 'chalk';
import { CommanderError } from 'commander';
import { EXIT } from './exit-codes.js';
import { fail, reportFailure } from './failure.js';
import { buildProgram } from './program.js';

/** Runs a command line, and resolves to its exit code. */
export async function main(args: string[]): Promise<number> {
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    // The reader, such as `head`, closed the pipe early. That is not an error.
    if (error.code === 'EPIPE') return;
    process.exitCode = fail(`Cannot write the output: ${error.message}`, 'Check its destination.');
  });
  if (process.env.NO_COLOR) chalk.level = 0;
  let exitCode: number = EXIT.ok;
  try {
    const cut = args[0] === 'run' && args.includes('--') ? args.indexOf('--') : args.length;
    const program = buildProgram((code) => (exitCode = code), args.slice(cut + 1));
    await program.parseAsync(args.slice(0, cut), { from: 'user' });
    return exitCode;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.ok : EXIT.cannotAnalyze;
    return reportFailure(error);
  }
}
