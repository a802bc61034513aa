import { nearNames, rootCause, Trace, unknownProblem } from '../../model/index.js';
import type {
  AbsentBean,
  Location,
  Origin,
  Problem,
  ProblemKey,
  Report,
  UnknownCause,
} from '../../model/index.js';
import { MalformedResourceError, supertypeNames } from '../../source/index.js';
import type { Project, Type } from '../../source/index.js';
import type { ClassPath } from './class-path.js';
import { ConditionEvaluator } from './conditions/condition-evaluator.js';
import type { Arguments } from './environment/arguments.js';
import { Environment } from './environment/environment.js';
import { UnresolvedPlaceholder } from './environment/placeholders.js';
import type { MalformedProfileError } from './environment/profiles.js';
import { Events } from './events/events.js';
import { BeanFactory } from './factory/bean-factory.js';
import { Lifecycles } from './factory/lifecycles.js';
import type { ClassLoader } from './metadata/class-loader.js';
import type { Roles } from './metadata/roles.js';
import { Records } from './parser/records.js';
import { PropertyBinding } from './properties/binding.js';
import { Registry, type Gap } from './registry.js';
import type { Task } from './task.js';
import { Api } from './user-code/api.js';
import { Hooks } from './user-code/hooks.js';
import { ContainerError, type Plain, type Runtime } from './user-code/runtime.js';

/** The state shared by all parts of one start-up. */
export class Context {
  readonly trace = new Trace();
  readonly environment = new Environment(this.trace, this.classes.project.secrets);
  readonly registry = new Registry(this);
  readonly factory = new BeanFactory(this);
  readonly hooks = new Hooks(this);
  readonly api = new Api(this);
  readonly records = new Records(this);
  readonly conditions = new ConditionEvaluator(this);
  readonly properties = new PropertyBinding(this);
  readonly events = new Events(this);
  readonly lifecycles = new Lifecycles(this);
  readonly project: Project;
  readonly classPath: ClassPath;
  readonly roles: Roles;
  /** The type of each absent bean, used to explain a missing dependency. */
  readonly absentTypes = new Map<AbsentBean, Type>();
  /** The folders that `<component-scan>` elements would scan if their profile were active. */
  readonly skippedFolders: string[] = [];
  /** The post-processors that initializers added as instances, without a bean definition. */
  readonly addedPostProcessors: { processor: Plain; origin: Origin }[] = [];
  /**
   * Whether Spring Boot's placeholder configurer is active. Without it, an unresolved `${key}` is
   * injected as literal text.
   */
  strictPlaceholders = false;
  /** Whether the placeholders in the definitions have been resolved. Later values keep theirs. */
  hasResolvedPlaceholders = false;
  /** Whether `@ConfigurationProperties` beans are bound. Auto-configuration turns that on. */
  bindsProperties = false;
  /** The folders that `@AutoConfigurationPackage` marks, relative to the project root. */
  readonly autoConfigurationPackages = new Set<string>();
  /** The origin given to any definition that user code registers at this point. */
  actor: Origin = { kind: 'initializer', links: [] };
  /** The root causes that a problem already names. */
  readonly reportedUnknowns = new Set<UnknownCause>();
  private ambientUncertainty: UnknownCause | undefined;

  constructor(
    readonly classes: ClassLoader,
    readonly runtime: Runtime,
    /** The report, which is filled in as start-up proceeds. */
    readonly result: Report,
    readonly args: Arguments,
  ) {
    this.project = classes.project;
    this.classPath = classes.classPath;
    this.roles = classes.roles;
    this.trace.keepsSteps = !runtime.isLive;
    this.environment.drawsRandomValues = runtime.isLive;
  }

  /** Set while the current work is uncertain, that is, depends on a branch on an unknown. */
  get uncertainty(): UnknownCause | undefined {
    return this.runtime.caller.uncertainty ?? this.ambientUncertainty;
  }

  /** Runs a task, and attributes the definitions that it registers to `actor`. */
  *performAs<T>(actor: Origin, uncertainty: UnknownCause | undefined, task: Task<T>): Task<T> {
    const outer = { actor: this.actor, ambientUncertainty: this.ambientUncertainty };
    Object.assign(this, { actor, ambientUncertainty: this.uncertainty ?? uncertainty });
    try {
      return yield* task;
    } finally {
      Object.assign(this, outer);
    }
  }

  under<T>(uncertainty: UnknownCause | undefined, work: () => T): T {
    const outer = this.ambientUncertainty;
    this.ambientUncertainty = this.uncertainty ?? uncertainty;
    try {
      return work();
    } finally {
      this.ambientUncertainty = outer;
    }
  }

  /** Records a problem. A running container throws instead if it is an error or an unknown. */
  report(problem: Problem): void {
    if (this.runtime.isLive && (problem.severity === 'error' || problem.code === 'unknown')) {
      this.factory.raise(new ContainerError({ ...problem, severity: 'error' }));
    }
    this.trace.report({ ...problem, unknown: problem.unknown ?? this.uncertainty });
  }

  /**
   * Runs `work` and returns whether it succeeded. Analysis reports a `ContainerError` as a problem,
   * while a running container rethrows it.
   */
  attempt(work: () => void): boolean {
    try {
      work();
      return true;
    } catch (error) {
      if (!(error instanceof ContainerError)) throw error;
      if (this.runtime.isLive) throw error;
      this.report(error.problem);
      return false;
    }
  }

  reportUnknown(
    key: ProblemKey,
    message: string,
    unknown: UnknownCause,
    location = unknown.location,
  ): void {
    this.reportedUnknowns.add(rootCause(unknown));
    this.report(unknownProblem(key, message, unknown, location));
  }

  /** Reports an unknown and records a gap in the registry: unknown beans may exist. */
  reportGap(
    key: ProblemKey,
    message: string,
    cause: UnknownCause,
    at?: Location,
    kind: Gap['kind'] = 'adds',
  ): void {
    this.registry.gaps.push({ cause, kind });
    this.reportUnknown(key, message, cause, at);
  }

  reportMissingResource(name: string, location: Location | undefined, otherwise?: string): void {
    this.report({
      code: 'missing-resource',
      key: ['resource', name],
      severity: 'error',
      message: `The resource ${name} was not found.`,
      help: `${name.startsWith('file:') ? 'Create it' : 'Put the file in resources/'}, or correct its name${otherwise ? `, ${otherwise}` : ''}.`,
      location,
      unknown: name.startsWith('file:') ? undefined : this.classPath.gap,
    });
  }

  reportMalformedProfile(error: MalformedProfileError, location: Location | undefined): void {
    const help = 'Use profile names with !, & and |. Add parentheses when mixing & and |.';
    this.report({
      code: 'invalid-profile',
      key: ['expression', error.expression],
      severity: 'error',
      message: error.message,
      help,
      location,
    });
  }

  /** `subject` is the code that refers to the class, such as `TigerSelector.selectImports()`. */
  reportMissingClass(name: string, subject: string, location?: Location, root?: string): void {
    const [path = '', simpleName = ''] = name.split('#');
    const file = this.classPath.findSource(path, root);
    const declared = typeof file === 'string' ? this.classes.classesIn(file) : [];
    const names = declared.flatMap((each) => ('simpleName' in each ? [each.simpleName] : []));
    const [near] = nearNames(simpleName, names);
    const hint = near
      ? `Did you mean ${path}#${near}?`
      : 'Write it as path/to/file#Class, or remove it.';
    const cause = file ? `${path} declares no class ${simpleName}` : 'there is no such file';
    this.report({
      code: 'missing-class',
      key: ['class', name],
      severity: 'error',
      message: `${subject} names ${name}, but ${name.includes('#') ? cause : 'that is not a class'}.`,
      help: hint,
      location,
    });
  }

  /** Resolves the placeholders in `text`. If one fails, reports it and returns `undefined`. */
  resolveRequired(text: string, subject: string, location?: Location): string | undefined {
    try {
      return this.environment.resolve(text).value;
    } catch (error) {
      if (!(error instanceof UnresolvedPlaceholder)) throw error;
      this.report(this.environment.problemFor(error, subject, location));
      return undefined;
    }
  }

  recordAbsent(absent: Omit<AbsentBean, 'step'>, type: Type | undefined): void {
    const supertypes = type && supertypeNames([type], absent.type);
    const bean = { ...absent, supertypes, step: this.trace.steps.length };
    this.result.absentBeans.push(bean);
    if (type) this.absentTypes.set(bean, type);
  }

  /** Reads and parses a resource. On failure, reports the problem and returns `undefined`. */
  readResource<T>(path: string, parse: (text: string) => T, encoding?: string): T | undefined {
    const text = this.project.read(path, encoding);
    try {
      return text === undefined ? undefined : parse(text);
    } catch (error) {
      if (!(error instanceof MalformedResourceError)) throw error;
      const file = this.project.relative(path);
      this.report({
        code: 'malformed-resource',
        key: ['file', file],
        severity: 'error',
        message: `${file} is malformed: ${error.message.replace(/\.$/, '')}.`,
        help: 'Correct the file. Until then, its contents are unknown.',
        location: { file, ...error.span },
      });
      return undefined;
    }
  }

  unreadable(path: string): UnknownCause {
    return { reason: 'unreadable', message: `${this.project.relative(path)} could not be read` };
  }
}
