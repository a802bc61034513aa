import chalk from 'chalk';
import { run as start, StartUpError } from '../container.js';
import { Host } from '../host/index.js';
import type { Problem } from '../model/index.js';
import { renderProblem } from '../output/problems.js';
import { renderFailure } from '../output/start-up-failure.js';
import { sourceLines } from '../session/source-lines.js';
import { EXIT } from './exit-codes.js';
import { applicationOptions, type CommandOptions } from './options.js';
import { print } from './print.js';

/** Standard output belongs to the application, so beanscope's own messages go to standard error. */
export async function run(path: string, options: CommandOptions): Promise<number> {
  const host = new Host();
  const stream = process.stderr;
  if (!stream.isTTY) chalk.level = 0;
  const { env, ...chosen } = applicationOptions(host, options);
  Object.assign(process.env, env);
  const onWarning = (problem: Problem, root: string): void =>
    print(problem, renderProblem, { linesOf: sourceLines(host, root), stream });
  try {
    await start(path, { ...chosen, onWarning });
    // A runner may have set an exit code.
    return Number(process.exitCode ?? EXIT.ok);
  } catch (error) {
    if (!(error instanceof StartUpError)) throw error;
    const { problem, chain, frames, root } = error;
    print({ problem, chain, frames }, renderFailure, { linesOf: sourceLines(host, root), stream });
    // Exit explicitly: a partly initialised bean may have left a timer or a socket open.
    await Promise.all([process.stdout, stream].map(flush));
    return process.exit(EXIT.negative);
  }
}

const flush = (stream: NodeJS.WriteStream): Promise<unknown> =>
  new Promise((resolve) => stream.write('', resolve));
