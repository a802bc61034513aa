// What differs between the containers that resolve on demand.
import type { Evaluator, Value } from '../../evaluator/index.js';
import type { Report } from '../../model/index.js';
import type { Deferral } from '../loading/early-reads.js';
import type { Containers } from './containers.js';
import type { Defect, Faults } from './faults.js';
import type { Binding, Container, Frame, Point, Request, Selection } from './graph.js';
import type { Resolver } from './resolver.js';

/** A container's own words. */
export interface Words {
  /** Such as "binding". */
  noun: string;
  /** Such as "bind". */
  verb: string;
  /** Such as "bound". */
  participle: string;
}

/** The parts of one simulated program that a dialect works with. */
export interface Runtime {
  evaluator: Evaluator;
  containers: Containers;
  faults: Faults;
  resolver: Resolver;
}

/** A container library, before any program is loaded. */
export interface Binder {
  framework: Report['framework'];
  packageName: string;
  words: Words;
  /** How its applications are recognised, for the message when none is found. */
  expects: string;
  /** Text that a file which sets up a container has. It only chooses the files to try as the entry. */
  creation: RegExp;
  /** Set if it has one global container, which any package can add to. */
  isGlobal: boolean;
  /** The methods whose first argument is a token that they bind. */
  bindingMethods: readonly string[];
  /** The methods that need exactly one binding of their only argument. */
  lookUpMethods: readonly string[];
  /** What selects a binding that has no constraint over the others of its token. */
  preference: string;
  /** How to end a cycle of beans. */
  cycleHelp: string;
  deferral: Deferral<object>;
  /** An example of how to bind a token, given as source text. */
  example(token: string, isClass: boolean): string;
  /** `version` is the installed one, or else the lowest that the manifest allows. */
  createDialect(runtime: Runtime, version: string | undefined): Dialect;
}

/** A container library's behaviour in one simulated program. */
export interface Dialect {
  /** The exports that are modelled. */
  exports(): Record<string, Value>;
  /** With `isProbe`, a class that would be bound on demand is matched, and stays unbound. */
  select(request: Request, isProbe: boolean): Selection;
  /** Returns a defect if the container cannot work out what the binding needs. */
  pointsOf(frame: Frame): Point[] | Defect;
  /** Produces a binding's value. There is one value for each point. */
  create(frame: Frame, points: Point[], values: Value[]): Value;
  /** Runs the hooks around a request. */
  intercept?(request: Request, resolve: () => Value): Value;
  /** Whether a dependency that is a promise makes its consumer a promise too. */
  readonly awaitsDependencies: boolean;
  /** Adds the beans that exist at the end of start-up without a binding. */
  addUnbound?(): void;
  /** Whether a class has one of the container's decorators. */
  isDecorated(type: Value): boolean;
  /** Calls a binding's function with nothing but its container, to see what it looks up. */
  callFunction(binding: Binding, container: Container): Value;
}
