import { emptyReport, withoutPath, type Problem } from '../../../model/index.js';
import type { ApplicationContext, Class } from '../../../vocabulary/index.js';
import { Context } from '../context.js';
import type { SpringRoot } from '../engine.js';
import { Arguments } from '../environment/arguments.js';
import { replayLoading } from '../file-loading.js';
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
  /**
   * Objects to use in place of beans, by name or by class. One is used as it is: it is not injected,
   * started or destroyed, and the bean that it replaces is never created.
   */
  overrides?: Readonly<Record<string, unknown>> | Iterable<readonly [string | Class, unknown]>;
  /**
   * By default, the context closes on SIGINT, on SIGTERM and when the event loop is empty. With
   * `false`, the caller must close it.
   */
  registerShutdownHook?: boolean;
  /**
   * Called when a destroy callback throws. Locations in `problem` are relative to `root`. The
   * default calls `process.emitWarning()`.
   */
  onWarning?(problem: Problem, root: string): void;
}

/** A running application: the engine, executing real code instead of interpreting it. */
export class Application {
  private readonly classes: LiveClassLoader;
  private readonly context: Context;
  private isStarting = true;

  constructor(
    private readonly root: SpringRoot,
    private readonly options: LaunchOptions,
    /** The exports that the application receives when it imports `beanscope/analyze`. */
    analysis: object,
  ) {
    const { project, application, readsByName } = root;
    this.classes = new LiveClassLoader(project, readsByName, [
      [`${VOCABULARY}/analyze`, asModule({ ...analysis })],
      [`${VOCABULARY}/container`, asModule({ StartUpError, run: refuseNestedRun })],
    ]);
    this.context = new Context(
      this.classes,
      this.classes.live,
      emptyReport('spring', application),
      new Arguments(root.settings.args),
    );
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
      throw error instanceof ContainerError
        ? new StartUpError(this.root.project, this.explained(error))
        : error;
    }
    this.isStarting = false;
    classes.live.findsCallers = false;
    return classes.live.toValue(context.api.applicationContext) as ApplicationContext;
  }

  private *startUp(): Task<void> {
    const { context, classes, root } = this;
    const main = classes.classIn(root.file, root.application.name);
    if (!(main instanceof ClassMetadata)) throw new Error(`${root.application.name} is gone`);
    // Load the main class first: its imports may use top-level await, and parsing cannot wait.
    yield* context.hooks.finish(
      classes.live.load(main),
      `Loading ${main.location.file}`,
      main.location,
    );
    yield* startUp(context, main, root.settings, () => this.applyOverrides());
  }

  private applyOverrides(): void {
    const { context, classes, options } = this;
    const { registry, factory, api } = context;
    const { overrides = {} } = options;
    for (const [key, object] of Symbol.iterator in overrides
      ? overrides
      : Object.entries(overrides)) {
      // The container loads its own copy of each class, so a class is identified by its name.
      const name =
        typeof key === 'string'
          ? registry.canonicalName(key)
          : api.definitions.uniqueName(key.name, 'An override');
      if (!factory.contains(name)) throw registry.noSuchBean(name, 'An override');
      factory.override(name, classes.live.toPlain(object));
    }
  }

  /** Node's own exception does not name the import cycle that has caused it. */
  private explained(error: ContainerError): ContainerError {
    const { project, loadedFiles } = this.classes;
    const mayBeEarlyRead =
      error.cause instanceof TypeError || error.cause instanceof ReferenceError;
    const [problem] = mayBeEarlyRead ? replayLoading(project, loadedFiles).problems : [];
    if (problem?.severity !== 'error' || problem.unknown) return error;
    const explained = new ContainerError(
      { ...problem, remedies: undefined },
      { cause: error.cause },
    );
    explained.chain = error.chain;
    return explained;
  }

  /** Rejects if the event loop empties during start-up. Node would otherwise exit silently. */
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
      message: `Start-up waits for ${withoutPath(wait?.label ?? '')}, but no pending work can complete it.`,
      help: 'Look for a promise that is never settled, or for beans that await each other.',
      location: wait?.location,
    });
    error.chain = this.context.factory.latest?.requests;
    return error;
  }

  private async shutDown(reason: 'idle' | 'signal'): Promise<void> {
    // If start-up is stuck, `start()` closes the context after recording what it was waiting for.
    if (reason === 'signal' || !this.isStarting) await runAsync(this.context.factory.close());
  }
}

function refuseNestedRun(): never {
  throw new Error(
    'run() was called from a file that the container loaded. Call it from a separate file that declares no beans',
  );
}
