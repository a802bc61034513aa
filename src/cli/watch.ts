import { resolve } from 'node:path';
import chalk from 'chalk';
import { loadConfig } from '../session/stored/config.js';
import { canonical } from '../source/index.js';
import { Changes } from '../session/changes.js';
import { check } from './check.js';
import { EXIT } from './exit-codes.js';
import { reportFailure } from './failure.js';
import { envFilesOf, type CommandOptions } from './options.js';
import { Reanalysis } from '../session/reanalysis.js';

const CLEAR_SCREEN = '\u001B[2J\u001B[H';

/** Checks after each change, until it is interrupted. */
export async function watch(path: string, options: CommandOptions): Promise<number> {
  const reanalysis = new Reanalysis(path);
  const { files } = reanalysis;
  const { baseline = loadConfig(path, options.config).baseline } = options;
  const named = [options.config, baseline, ...envFilesOf(options)].flatMap((file) =>
    file === undefined ? [] : [canonical(resolve(file))],
  );
  const changes = new Changes(files.target(path).base, named, files, {
    onChange: () => reanalysis.stopWarmingUp(),
    onSettled: () => checkAgain(),
  });
  const checkAgain = (): void => {
    if (process.stdout.isTTY) process.stdout.write(CLEAR_SCREEN);
    try {
      check(path, options, (chosen) => reanalysis.analyze(chosen));
    } catch (error) {
      // The next edit may mend it.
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
    reanalysis.stopWarmingUp();
    await changes.close();
  }
}
