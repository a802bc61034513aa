import { unwrap } from '../../source/syntax.js';
import ts from '../../source/typescript.cjs';
import { mayHaveEffects } from '../branching/escape.js';
import { RegExpValue } from '../builtins/regexp.js';
import { itemsOf } from '../operations/iteration.js';
import { copyProperties } from '../operations/properties.js';
import type { Run } from '../run/run.js';
import {
  alternativesOf,
  ArrayValue,
  Closure,
  Deferred,
  isPrimitive,
  NativeFunction,
  ObjectValue,
  Unknown,
  valueAt,
} from '../values/index.js';
import type { Item, Value } from '../values/index.js';
import { evaluateLazily } from './lazy.js';
import type { Scope } from './scope.js';

/** `order` is the call's position among the deferred ones. */
type Later<T> = (order: number) => T;

/**
 * The arguments of a call into a package. The project's own code in them runs at once. The array and
 * object literals around their parts are built only when the call is made.
 */
export class LazyArguments {
  /** Whether the call could do nothing with them that the project would notice. */
  canWait = true;
  /** The results of other deferred calls that are among them. */
  readonly deferred: Deferred[] = [];
  readonly items: Later<Item[]>;

  constructor(
    private readonly run: Run,
    nodes: readonly ts.Expression[],
    private readonly scope: Scope,
  ) {
    const { reads } = run.environment;
    this.items = this.list(nodes);
    // A call that is given a variable may be there only to validate it.
    this.canWait &&= run.environment.reads === reads;
  }

  private list(nodes: readonly ts.Expression[]): Later<Item[]> {
    const parts = nodes.map((node): Later<readonly Item[]> => {
      const isSpread = ts.isSpreadElement(node);
      const value = this.part(isSpread ? node.expression : node, '', isSpread);
      return (order) => (isSpread ? itemsOf(this.run, value(order)) : [value(order)]);
    });
    return (order) => parts.flatMap((part) => part(order));
  }

  private object(members: readonly ts.ObjectLiteralElementLike[]): Later<Value> {
    const { run } = this;
    const steps = members.map((member): ((object: ObjectValue, order: number) => void) => {
      if (ts.isSpreadAssignment(member)) {
        const source = this.part(member.expression, '', true);
        return (object, order) => copyProperties(run, object, source(order));
      }
      const key = keyOf(member) ?? '';
      const value = this.part(
        ts.isPropertyAssignment(member) ? member.initializer : (member.name as ts.Identifier),
        key,
      );
      return (object, order) => object.put(key, value(order));
    });
    return (order) => {
      const object = run.create.object();
      for (const step of steps) step(object, order);
      return object;
    };
  }

  private part(written: ts.Expression, name: string, isSpread = false): Later<Value> {
    const { run } = this;
    const node = unwrap(written);
    if (ts.isArrayLiteralExpression(node) && !node.elements.some(ts.isOmittedExpression)) {
      const items = this.list(node.elements);
      return (order) => run.create.array(items(order));
    }
    const isPlain = (member: ts.ObjectLiteralElementLike): boolean =>
      ts.isSpreadAssignment(member) || keyOf(member) !== undefined;
    if (ts.isObjectLiteralExpression(node) && node.properties.every(isPlain)) {
      return this.object(node.properties);
    }
    const value = evaluateLazily(run, node, this.scope, name);
    // The project may change its array before the call is made, so a spread takes the items now.
    const isCopied = value instanceof ArrayValue && (isSpread || this.isMadeByGlobal(node));
    const inert = isCopied ? value.contents() : [value];
    this.canWait &&= inert.every((each) => isInert(run, each));
    if (value instanceof Deferred) this.deferred.push(value);
    if (!isCopied) return (order) => valueAt(value, order);
    const items = [...value.items];
    return () => run.create.array(items);
  }

  /** Whether it is a call such as `Object.values(Role)`, whose result nothing else holds. */
  private isMadeByGlobal(node: ts.Expression): boolean {
    const callee = ts.isCallExpression(node) ? unwrap(node.expression) : undefined;
    if (!callee || !ts.isPropertyAccessExpression(callee)) return false;
    const owner = callee.expression;
    const isObject =
      ts.isIdentifier(owner) && owner.text === 'Object' && !this.scope.find('Object');
    return isObject && ['keys', 'values'].includes(callee.name.text);
  }
}

/** The name of a member that is `name: value` or shorthand, and an ordinary property. */
function keyOf(member: ts.ObjectLiteralElementLike): string | undefined {
  if (!ts.isPropertyAssignment(member) && !ts.isShorthandPropertyAssignment(member)) {
    return undefined;
  }
  const { name } = member;
  return ts.isComputedPropertyName(name) || name.text === '__proto__' ? undefined : name.text;
}

function isInert(run: Run, value: Value): boolean {
  if (value instanceof Deferred) return !value.isExposed || isInert(run, value.value);
  // `undefined` may be a variable that is not set, or an early read, which the call would refuse.
  if (isPrimitive(value)) return value !== undefined;
  if (value instanceof Unknown) {
    return !alternativesOf(value).some((each) => each instanceof ObjectValue);
  }
  if (value instanceof Closure) {
    return !mayHaveEffects(value, {
      isWatched: (specifier) => run.options.isModelled(specifier),
      isInert: (each) => isInert(run, each),
    });
  }
  if (value instanceof NativeFunction) return run.globals.getOwn(value.name)?.value === value;
  if (value instanceof RegExpValue) return true;
  const isEnum =
    value.safeFromUnknownCode &&
    value.prototype === run.realm.object &&
    value.constructor === ObjectValue;
  return (isEnum || value.frozen) && value.contents().every(isPrimitive);
}
