// Follows one spec file: loads it, then calls its hooks and tests, and notes what each testing module does.
import { failureOf, FunctionValue } from '../../../evaluator/index.js';
import type { Outcome, Value } from '../../../evaluator/index.js';
import { contains } from '../../../model/index.js';
import type { Problem, UnknownCause } from '../../../model/index.js';
import type { NestModule } from '../graph.js';
import { layered } from '../../loading/layered-exports.js';
import { createBuilder } from './builder.js';
import { DEPENDS_ON_TEST } from './mocks/mock-functions.js';
import { Sites, type Site } from './sites.js';
import type { SpecLoader } from './spec-loader.js';
import type { Spec } from './specs.js';
import type { Callback } from './suite/collector.js';
import { runSuite } from './suite/schedule.js';
import { TestingModule } from './testing-module.js';

const CREATE = 'createTestingModule';

/** An exception that a container has thrown. It is an error only if it makes a test fail. */
interface Failure {
  site: Site;
  errors: Problem[];
}

export class SpecRun {
  readonly sites = new Sites();
  /** The modules of the testing modules that have errors. */
  readonly brokenModules: NestModule[] = [];
  private readonly failures = new Map<Value, Failure>();
  /** The failures since the current hook or test began. */
  private recent: Failure[] = [];
  private current: Callback | undefined;
  /** Set if some of the spec's code was not followed to its end. */
  private lost: UnknownCause | undefined;

  constructor(
    readonly loader: SpecLoader,
    private readonly spec: Spec,
  ) {
    const invoke = (_: Value, [metadata, ...options]: Value[]): Value =>
      this.createTestingModule(metadata, options);
    loader.testClass.put(CREATE, loader.evaluator.native(CREATE, { invoke }));
  }

  run(): void {
    const { evaluator, setup, collector } = this.loader;
    for (const file of [...setup.setupFiles, this.spec.file]) evaluator.exportsOf(file);
    runSuite(collector.root, setup.runner, {
      beforeTest: () => this.reset(),
      perform: (callback) => this.perform(callback),
    });
    this.noteUnreached();
  }

  private reset(): void {
    const { setup, mocks } = this.loader;
    if (setup.beforeEach.includes('resetModules')) mocks.modules.reset();
    if (setup.beforeEach.includes('resetAllMocks')) mocks.functions.resetAll();
    if (setup.beforeEach.includes('restoreAllMocks')) mocks.functions.restoreAll();
  }

  private createTestingModule(metadata: Value, options: Value[]): Value {
    const { loader } = this;
    const { evaluator, primitives } = loader;
    const location = evaluator.callSite;
    if (!location) return DEPENDS_ON_TEST;
    const site = this.sites.at(location);
    const root = evaluator.native('RootTestModule', {});
    primitives.defineModule(metadata, root, location);
    return createBuilder(evaluator, (blueprint) => {
      const module: TestingModule = new TestingModule(loader, blueprint, location, options, {
        onProblems: (problems, uncertainty) => this.onProblems(site, module, problems, uncertainty),
        rethrow: (exception) => {
          if (this.failures.has(exception)) throw evaluator.fatalException(exception);
        },
      });
      const compiled = module.compile(root);
      site.hasCompiled = true;
      return compiled;
    });
  }

  private onProblems(
    site: Site,
    module: TestingModule,
    found: Problem[],
    uncertainty: UnknownCause | undefined,
  ): void {
    const { evaluator } = this.loader;
    const problems = found.map((problem) => this.withOrigin(problem, site));
    const general = this.loader.uncertainty ?? uncertainty;
    const unknown = general ?? this.current?.uncertainty ?? evaluator.anyUncertainty;
    const errors = unknown ? [] : problems.filter(({ severity }) => severity === 'error');
    if (errors.length > 0) {
      const exception = evaluator.exception(errors[0]?.message ?? '').value;
      const failure = { site, errors };
      this.failures.set(exception, failure);
      this.recent.push(failure);
      this.brokenModules.push(...module.context.modules);
      throw evaluator.fatalException(exception);
    }
    site.unknown ??= general ?? problems.map((problem) => problem.unknown ?? unknown).find(Boolean);
    if (evaluator.isCaught) return;
    site.doubts.push(
      ...problems.map((each) => ({
        ...each,
        severity: 'warning' as const,
        unknown: each.unknown ?? unknown,
      })),
    );
  }

  /** Says which test a problem belongs to, if its own location does not. */
  private withOrigin(problem: Problem, { location }: Site): Problem {
    const { evaluator, project } = this.loader;
    const file = project.relative(this.spec.file);
    const test = evaluator.locate(this.current?.body) ?? { file, line: 1, column: 1 };
    const origin = [
      ...(problem.location === location ? [] : [{ message: 'in this testing module', location }]),
      ...(location.file === file ? [] : [{ message: 'when this spec runs', location: test }]),
    ];
    return { ...problem, related: [...origin, ...(problem.related ?? [])], step: undefined };
  }

  /** Calls a hook or a test. Returns false if a container's exception makes it fail. */
  private perform(callback: Callback): boolean {
    const { evaluator, setup, exceptions, project } = this.loader;
    const { body, args, failing } = callback;
    const recovered = exceptions.length;
    const takesDone =
      setup.runner === 'jest' &&
      body instanceof FunctionValue &&
      evaluator.get(body, 'length') === args.length + 1;
    let isDone = false;
    const done = evaluator.native('done', {
      invoke: (_, [error]) => void (isDone = error === undefined),
    });
    this.current = callback;
    this.recent = [];
    const outcome: Outcome = evaluator.call(body, undefined, [
      ...args,
      takesDone ? done : this.testContext(callback),
    ]);
    const thrown = outcome.status === 'threw' ? this.failures.get(outcome.thrown.value) : undefined;
    const failure = thrown ?? (takesDone && !isDone ? this.recent.at(-1) : undefined);
    if (failure && !failing) failure.site.errors.push(...failure.errors);
    if (failure) return false;

    const [exception] = exceptions.slice(recovered);
    const threw =
      exception &&
      ({ ...exception, reason: 'threw', message: `this throws ${exception.message}` } as const);
    const cause = outcome.status === 'returned' ? threw : failureOf(outcome, project);
    if (outcome.status !== 'returned') this.lost ??= cause;
    // The test may have wrapped the container's exception in one of its own.
    for (const { site } of failing ? [] : this.recent) site.unknown ??= cause;
    return true;
  }

  /** What Vitest passes to a test. After `skip()`, the rest of the test may not run. */
  private testContext(callback: Callback): Value {
    const { evaluator } = this.loader;
    const skip = evaluator.native('skip', {
      invokeWithItems: () => {
        const cause = {
          reason: 'run-time',
          message: 'the test may skip itself',
          location: evaluator.callSite,
        } as const;
        this.current = { ...callback, uncertainty: cause };
        return undefined;
      },
    });
    const expect = evaluator.globals.getOwn('expect')?.value;
    return layered(evaluator, { skip, expect }, () => ({
      value: DEPENDS_ON_TEST,
      enumerable: false,
    }));
  }

  /** A call that was not reached is dead code, unless the way to it was lost. */
  private noteUnreached(): void {
    const { evaluator, collector, testClass, exceptions } = this.loader;
    const { spec, sites } = this;
    const [exception] = exceptions;
    const lost: UnknownCause | undefined =
      this.lost ??
      collector.unfollowed ??
      evaluator.overallLimit ??
      (exception && { ...exception, reason: 'threw', message: `this throws ${exception.message}` });
    const skipped = collector.skipped.flatMap((body) => evaluator.extentOf(body) ?? []);
    // A spec uses only some of a helper file's testing modules.
    const files =
      sites.all.length > 0
        ? [spec.file]
        : spec.creators.filter((file) => evaluator.hasLoaded(file));
    for (const { location } of files.flatMap((file) =>
      evaluator.callSites(file, testClass, [CREATE]),
    )) {
      if (sites.has(location) || skipped.some((extent) => contains(extent, location))) continue;
      const escaped = [...evaluator.escaped].find(([value]) => {
        const extent = value instanceof FunctionValue && evaluator.extentOf(value);
        return extent && contains(extent, location);
      });
      const cause = escaped?.[1] ?? lost;
      if (cause) sites.at(location).unknown = cause;
    }
  }
}
