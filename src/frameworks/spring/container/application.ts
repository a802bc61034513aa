import { emptyReport, withoutPath, type Problem } from '../../../model/index.js';
import type { ApplicationContext } from '../../../vocabulary/index.js';
import { Context } from '../context.js';
import type { SpringRoot } from '../engine.js';
import { ClassMetadata } from '../metadata/class-metadata.js';
import { VOCABULARY } from '../metadata/vocabulary-model.js';
import { startUp } from '../start-up.js';
import { Execution, runAsync, type Task } from '../task.js';
import { ContainerError } from '../user-code/runtime.js';
import { StartUpError } from './errors.js';
import { LiveClassLoader } from './live-class-loader.js';
import { asModule } from './live-vocabulary.js';
import { addShutdownHook } from './shutdown.js';

export interface LaunchOptions {
  /** What the runners are called with. */
  args?: readonly string[];
  /** `false` leaves it to the caller to close the context on a signal or an idle process. */
  registerShutdownHook?: boolean;
  /** Hears of a destroy callback that throws. By default, that is a warning of the process. */
  onWarning?(problem: Problem, root: string): void;
}

/** One run of an application: the engine, with real code behind it. */
export class Application {
  private readonly classes: LiveClassLoader;
  private readonly context: Context;
  private isStarting = true;

  constructor(
    private readonly root: SpringRoot,
    private readonly options: LaunchOptions,
    /** What the application gets when it imports `beanscope/analyze`. */
    analysis: object,
  ) {
    const { project, application, readsByName } = root;
    this.classes = new LiveClassLoader(project, readsByName, [
      [`${VOCABULARY}/analyze`, asModule({ ...analysis })],
      [`${VOCABULARY}/container`, asModule({ StartUpError, run: refuseNestedRun })],
    ]);
    this.context = new Context(this.classes, this.classes.live, emptyReport('spring', application));
    const { onWarning = ({ message }) => process.emitWarning(message) } = options;
    this.context.factory.disposer.onFailure = (problem) => onWarning(problem, project.base);
  }

  async start(): Promise<ApplicationContext> {
    const { context, classes, options } = this;
    process.setSourceMapsEnabled(true);
    if (options.registerShutdownHook !== false) {
      context.factory.disposer.onClosed = addShutdownHook((reason) => this.shutDown(reason));
    }
    try {
      await this.unlessStuck(new Execution(this.startUp()));
    } catch (error) {
      await runAsync(context.factory.close());
      throw error instanceof ContainerError ? new StartUpError(this.root.project, error) : error;
    }
    this.isStarting = false;
    classes.live.findsCallers = false;
    return classes.live.toValue(context.api.applicationContext) as ApplicationContext;
  }

  private *startUp(): Task<void> {
    const { context, classes, root } = this;
    const main = classes.classIn(root.file, root.application.name);
    if (!(main instanceof ClassMetadata)) throw new Error(`${root.application.name} is gone`);
    // Loaded first, since parsing could not wait for a top-level await in what it imports.
    yield* context.hooks.finish(
      classes.live.load(main),
      `Loading ${main.location.file}`,
      main.location,
    );
    yield* startUp(context, main, root.settings, this.options.args ?? []);
  }

  /** With nothing left to do, Node would exit in silence in the middle of start-up. */
  private async unlessStuck(execution: Execution<void>): Promise<void> {
    let onIdle = (): void => undefined;
    const stuck = new Promise<never>(
      (_, reject) => (onIdle = () => reject(this.neverSettles(execution))),
    );
    process.once('beforeExit', onIdle);
    try {
      await Promise.race([execution.finish(), stuck]);
    } finally {
      process.off('beforeExit', onIdle);
    }
  }

  private neverSettles({ wait }: Execution<void>): ContainerError {
    const error = new ContainerError({
      code: 'unfinished-bean',
      key: ['never-settles', withoutPath(wait?.label ?? '')],
      severity: 'error',
      message: `Start-up waits for ${withoutPath(wait?.label ?? '')}, and nothing is left that could end the wait.`,
      help: 'Look for a promise that is never settled, or for beans that await each other.',
      location: wait?.location,
    });
    error.chain = this.context.factory.latest?.requests;
    return error;
  }

  private async shutDown(reason: 'idle' | 'signal'): Promise<void> {
    // A start-up that is stuck closes the context itself, once it has said where.
    if (reason === 'signal' || !this.isStarting) await runAsync(this.context.factory.close());
  }
}

function refuseNestedRun(): never {
  throw new Error(
    'run() is called by a file that the container has loaded. Call it from a file of its own, which declares no bean',
  );
}
