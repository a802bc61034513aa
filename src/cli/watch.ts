import { resolve } from 'node:path';
import chalk from 'chalk';
import { Changes } from '../session/changes.js';
import { Session } from '../session/session.js';
import { loadConfig } from '../session/stored/config.js';
import { checkOnce } from './check.js';
import { EXIT } from './exit-codes.js';
import { reportFailure } from './failure.js';
import { envFilesOf, type CommandOptions } from './options.js';

const CLEAR_SCREEN = '\u001B[2J\u001B[H';

/** Runs the check after each change, until interrupted. */
export async function watch(path: string, options: CommandOptions): Promise<number> {
  const session = await Session.open(path);
  const { host } = session;
  const { baseline = loadConfig(host, path, options.config).baseline } = options;
  const named = [options.config, baseline, ...envFilesOf(options)].flatMap((file) =>
    file === undefined ? [] : [host.realpath(resolve(file))],
  );
  const changes = new Changes(session.folder, named, host, () => checkAgain());
  const checkAgain = (): void => {
    if (process.stdout.isTTY) process.stdout.write(CLEAR_SCREEN);
    try {
      checkOnce(session, options);
    } catch (error) {
      // Keep watching: the next edit may fix the error.
      reportFailure(error);
    }
    changes.followReads();
    const time = new Date().toTimeString().split(' ')[0];
    process.stderr.write(chalk.dim(`${time} Watching for changes. Ctrl-C stops.\n`));
  };
  try {
    await new Promise((stop, fail) => {
      process.stdout.once('error', stop);
      changes.start(fail).then(checkAgain, fail);
    });
    return EXIT.ok;
  } finally {
    await changes.close();
  }
}
