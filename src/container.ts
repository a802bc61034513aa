// `beanscope/container`: starts an application that is written in Spring's vocabulary.
import {
  findApplications,
  settingsOf,
  withConfig,
  type AnalyzeOptions,
} from './session/discovery.js';
import { CannotAnalyzeError } from './model/index.js';
import type { ApplicationContext } from './vocabulary/index.js';
import { Application, type LaunchOptions } from './frameworks/spring/container/application.js';

export { CannotAnalyzeError } from './model/index.js';
export type { ApplicationContext } from './vocabulary/index.js';
export { StartUpError } from './frameworks/spring/container/errors.js';

export interface RunOptions extends Omit<AnalyzeOptions, 'rules'>, LaunchOptions {}

/**
 * Starts the application at `path`, a folder, a tsconfig or an entry file, and resolves once its
 * runners have ended. Rejects with a `StartUpError` when it fails, having destroyed the beans that
 * were made, and with a `CannotAnalyzeError` where there is not exactly one application to start.
 */
export async function run(path = '.', given: RunOptions = {}): Promise<ApplicationContext> {
  if (typeof path !== 'string') {
    throw new CannotAnalyzeError(
      'run() takes a path, since it reads the application from source.',
      "Name the project's folder, as in run('.').",
    );
  }
  const options = withConfig(path, given);
  const [found] = findApplications(path, options, 'run');
  if (found.framework === 'nest') {
    throw new CannotAnalyzeError(
      'This is a NestJS application, so NestJS starts it: try "nest start".',
      '',
    );
  }
  return new Application(found, settingsOf(options, 'run'), options).start();
}
