// The containers, bindings and requests that InversifyJS and tsyringe have in common.
import type { Erasure, NamedObject, ObjectValue, Value } from '../../evaluator/index.js';
import type { Bean, Location, UnknownCause } from '../../model/index.js';
import type { Fact } from './fact.js';

export interface Container {
  object: NamedObject;
  parent: Container | undefined;
  created: Fact;
  /** Every binding that it has ever had, by token and in order. */
  bindings: Map<Value, Binding[]>;
  modules: ContainerModule[];
  /** Set if it may have bindings that could not be seen. */
  gap?: UnknownCause;
}

/** One loading of a `ContainerModule` into a container. */
export interface ContainerModule {
  object: ObjectValue;
  container: Container;
  added: Fact;
  removals: Fact[];
}

/** What a token is bound to. */
export interface Definition {
  form: NonNullable<Bean['form']>;
  /** The class, value, function or token. */
  target: Value;
  /** The container's own name for the form, such as `DynamicValue`. It stands in for a class name. */
  kind: string;
  /** The call that makes it, such as `bind({token}).to({class})`. */
  written: string;
  scope: Bean['scope'];
  /** The points of a function that is given its dependencies as arguments. */
  points?: Point[];
}

export interface Binding extends Definition {
  token: Value;
  container: Container;
  module: ContainerModule | undefined;
  added: Fact;
  removals: Fact[];
  /** Set if the container made it because a class was asked for. */
  isImplicit?: boolean;
  constraint?: Constraint;
  instances: Instance[];
  /** By injection point, or by call for a look-up. */
  edges: Map<Point['via'], Edge[]>;
}

/** A value that a binding has produced, and keeps. */
export interface Instance {
  value: Value;
  /** The container that keeps it. */
  owner: Container;
  added: Fact;
  removals: Fact[];
}

export interface Constraint {
  /** Such as `whenNamed('city')`. */
  written: string;
  location: Location | undefined;
  test(request: Request, binding: Binding): Verdict;
}

/** How much of a request a constraint looked at. */
export enum Reach {
  Nothing,
  /** The injection point and its consumer's token or class. */
  Point,
  /** How the consumer was itself asked for. */
  Ancestors,
}

export interface Verdict {
  matches: boolean | UnknownCause;
  reach: Reach;
}

/** An injection point, or the arguments of a look-up. */
export interface Point {
  token: Value;
  /** Such as `constructor parameter orders` or `get()`. */
  via: string;
  location: Location | undefined;
  multiple?: boolean;
  optional?: boolean;
  name?: Value;
  tags?: ReadonlyMap<Value, Value>;
  /** Set if it also takes the bindings of a parent where a child has its own. */
  chained?: boolean;
  ignoresConstraints?: boolean;
  /** Set if it gets a proxy, which resolves the token on first use. */
  isDelayed?: boolean;
  /** Set if the token is only what the compiler emits for a type that has no value. */
  erased?: Erasure;
  /** For a constructor parameter. */
  index?: number;
  /** For a parameter, its name. For a property, its key. */
  member?: string;
}

export interface Request {
  /** The container that was asked. */
  container: Container;
  point: Point;
  /** The binding that has the point. Absent for a look-up. */
  consumer?: Frame;
  /** Whether a class with no binding gets one, if the look-up overrides the container's setting. */
  autobinds?: boolean;
}

/** A binding that is being resolved. */
export interface Frame {
  binding: Binding;
  request: Request;
}

export interface Match {
  binding: Binding;
  /** The container in which it was found. */
  holder: Container;
  uncertainty: UnknownCause | undefined;
}

/** The answer to a request. */
export interface Selection {
  /** For a single value, several uncertain matches are alternatives. */
  matches: Match[];
  /** The token's other bindings, which a constraint or a later registration rules out. */
  passedOver: Binding[];
  reach: Reach;
  /** Set if having no match is fine, and gives `undefined` or an empty array. */
  mayBeEmpty: boolean;
}

export interface Edge {
  to: Binding;
  point: Point;
  passedOver: Binding[];
  uncertainty: UnknownCause | undefined;
}

/** A point with no name and no tags. */
export const plainPoint = (token: Value, via: string, location: Location | undefined): Point => ({
  token,
  via,
  location,
});

export function addEdges(
  from: Binding,
  point: Point,
  { matches, passedOver }: Selection,
  uncertainty?: UnknownCause,
): void {
  const edges = from.edges.get(point.via) ?? [];
  from.edges.set(point.via, edges);
  const known = new Map(edges.map((edge) => [edge.to, edge]));
  for (const match of matches) {
    const edge = {
      to: match.binding,
      point,
      passedOver,
      uncertainty: match.uncertainty ?? uncertainty,
    };
    const earlier = known.get(match.binding);
    if (!earlier) edges.push(edge);
    else if (!edge.uncertainty) earlier.uncertainty = undefined;
  }
}

export const isAmbiguous = ({ point }: Request, { matches }: Selection): boolean =>
  !point.multiple && matches.filter(({ uncertainty }) => !uncertainty).length > 1;

export function* ancestryOf(start: Container): Generator<Container> {
  const seen = new Set([start]);
  for (const container of seen) {
    yield container;
    if (container.parent) seen.add(container.parent);
  }
}
