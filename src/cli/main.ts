import { resolve } from 'node:path';
import chalk from 'chalk';
import { CommanderError } from 'commander';
import { Host } from '../host/index.js';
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
    const cut = endOfOwnArguments(args);
    const program = buildProgram((code) => (exitCode = code), args.slice(cut + 1));
    await program.parseAsync(args.slice(0, cut), { from: 'user' });
    return exitCode;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.ok : EXIT.cannotAnalyze;
    return reportFailure(error);
  }
}

/**
 * What follows `--` is for the application. But `--` also keeps its usual meaning, as in
 * `beans check -- path`, if the words after it are operands that the command still lacks.
 */
function endOfOwnArguments(args: string[]): number {
  const cut = args.indexOf('--');
  if (cut < 0 || args[0] === 'run') return cut < 0 ? args.length : cut;
  const command = buildProgram(() => undefined, []).commands.find(
    (each) => each.name() === args[0],
  );
  if (!command) return args.length;
  const rest = args.slice(cut + 1);
  const { operands } = command.parseOptions(args.slice(1, cut));
  const open = command.registeredArguments.slice(operands.length);
  const areOperands =
    rest.length <= open.length && (open[0]?.required || isPath(rest.at(-1) ?? ''));
  return areOperands ? args.length : cut;
}

function isPath(word: string): boolean {
  const host = new Host();
  return word !== '' && (host.isFolder(resolve(word)) || host.isFile(resolve(word)));
}
