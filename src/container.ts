// `beanscope/container`: starts an application that is written in Spring's vocabulary.
import * as analysis from './analyze.js';
import { frameworkOf } from './frameworks/index.js';
import { Application, type LaunchOptions } from './frameworks/spring/container/application.js';
import { SpringRoot } from './frameworks/spring/engine.js';
import { CannotAnalyzeError } from './model/index.js';
import type { AnalyzeOptions } from './session/options.js';
import { Session } from './session/session.js';
import { withConfig } from './session/stored/config.js';
import type { ApplicationContext } from './vocabulary/index.js';

export { CannotAnalyzeError } from './model/index.js';
export type { ApplicationContext } from './vocabulary/index.js';
export { StartUpError } from './frameworks/spring/container/errors.js';

export interface RunOptions extends Omit<AnalyzeOptions, 'rules'>, LaunchOptions {}

/**
 * Starts the application at `path` (a folder, a tsconfig or an entry file), and resolves once its
 * runners have finished. If start-up fails, destroys the beans created so far and rejects with a
 * `StartUpError`. Rejects with a `CannotAnalyzeError` unless there is exactly one application to
 * start.
 */
export async function run(path = '.', given: RunOptions = {}): Promise<ApplicationContext> {
  if (typeof path !== 'string') {
    throw new CannotAnalyzeError(
      'run() takes a path, since it reads the application from source.',
      "Pass the project's folder, as in run('.').",
    );
  }
  const session = await Session.open(path);
  const options = withConfig(session.host, path, given);
  const [root] = session.findRoots(options, { purpose: 'run' });
  if (!(root instanceof SpringRoot)) {
    const { title, startCommand } = frameworkOf(root);
    const advice = startCommand ? `: try "${startCommand}"` : '';
    throw new CannotAnalyzeError(
      `This is a ${title} application, so start it with ${title}${advice}.`,
      '',
    );
  }
  return new Application(root, options, analysis).start();
}
