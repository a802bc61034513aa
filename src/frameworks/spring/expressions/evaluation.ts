// Evaluates a parsed expression against the beans and the environment.
import type { Location, UnknownCause } from '../../../model/index.js';
import type { Context } from '../context.js';
import {
  Exposed,
  Fields,
  unknownIn,
  UnknownValue,
  UserObject,
  type Plain,
} from '../user-code/runtime.js';
import {
  applyOperator,
  callBuiltIn,
  Decimal,
  describe,
  isNull,
  plainOf,
  textOf,
  truthOf,
  type Operand,
} from './operations.js';
import { ExpressionError, type Node } from './parser.js';

/** Ends an evaluation that needs an unknown value. */
export class Undetermined extends Error {
  constructor(readonly unknown: UnknownCause) {
    super(unknown.message);
  }
}

/** Stands for `systemEnvironment`, so that only the variables that are read become inputs. */
const VARIABLES = Symbol('systemEnvironment');

export class Evaluation {
  constructor(
    private readonly context: Context,
    private readonly location: Location | undefined,
    private readonly variables: ReadonlyMap<string, Plain>,
  ) {}

  valueOf(node: Node): Operand {
    const value = this.compute(node);
    if (value instanceof UnknownValue) throw new Undetermined(value.cause);
    return value;
  }

  /** The arrays, sets, maps and object literals of user code become the engine's own. */
  asData(operand: Operand): Operand {
    if (!(operand instanceof UserObject)) return operand;
    const { runtime } = this.context;
    const entries = runtime.entriesOf(operand);
    const data = entries
      ? new Map(entries.map(([key, value]) => [textOf(key), value]))
      : runtime.data(operand);
    const unknown = data instanceof Fields ? undefined : unknownIn(data);
    if (unknown) throw new Undetermined(unknown);
    return data instanceof Fields ? new Map(data.values) : data;
  }

  private compute(node: Node): Operand {
    switch (node.kind) {
      case 'literal':
        return node.value;
      case 'number':
        return node.hasPoint ? new Decimal(node.value) : node.value;
      case 'variable':
        return this.variables.get(node.name);
      case 'name':
        return this.named(node.name);
      case 'list':
        return node.items.map((item) => plainOf(this.valueOf(item)));
      case 'map':
        return new Map(
          node.entries.map(([key, value]) => [
            textOf(this.valueOf(key)),
            plainOf(this.valueOf(value)),
          ]),
        );
      case 'unary': {
        const operand = this.valueOf(node.operand);
        return node.operator === '!'
          ? !truthOf(operand)
          : applyOperator('*', node.operator === '-' ? -1 : 1, operand);
      }
      case 'binary':
        return this.binary(node.operator, node.left, node.right);
      case 'conditional': {
        const test = this.valueOf(node.test);
        if (node.whenTrue) return this.valueOf(truthOf(test) ? node.whenTrue : node.whenFalse);
        return isNull(test) || test === '' ? this.valueOf(node.whenFalse) : test;
      }
      case 'index':
        return this.indexed(this.asData(this.valueOf(node.target)), node.index);
      case 'member': {
        const target = this.valueOf(node.target);
        if (isNull(target) && node.isSafe) return null;
        if (isNull(target)) throw new ExpressionError(`it reads ${node.name} of null`);
        const args = node.args?.map((each) => this.valueOf(each));
        return args ? this.call(target, node.name, args) : this.field(target, node.name);
      }
    }
  }

  private binary(operator: string, left: Node, right: Node): Operand {
    const isTrue = (node: Node): boolean => truthOf(this.valueOf(node));
    if (operator === '&&') return isTrue(left) && isTrue(right);
    if (operator === '||') return isTrue(left) || isTrue(right);
    return applyOperator(operator, this.valueOf(left), this.valueOf(right));
  }

  private named(name: string): Operand {
    const { factory, registry, api } = this.context;
    if (factory.contains(registry.canonicalName(name))) {
      return factory.getBeanNow(name, { via: 'an expression', location: this.location });
    }
    if (name === 'environment') return api.environment;
    if (name === 'systemEnvironment') return VARIABLES;
    const gap = registry.gapFor();
    if (gap) throw new Undetermined(gap);
    throw new ExpressionError(
      `no bean is named ${name}. If it is meant as text, put it in single quotes`,
    );
  }

  private indexed(target: Operand, node: Node): Operand {
    const isList = Array.isArray(target) || typeof target === 'string';
    // In a map, a bare name is the key itself.
    const index = node.kind === 'name' && !isList ? node.name : this.valueOf(node);
    if (!isList) return this.field(target, textOf(index), true);
    const position = Number(textOf(index));
    if (position in [...target]) return target[position];
    throw new ExpressionError(`there is no item ${describe(index)} among ${target.length}`);
  }

  private field(target: Operand, name: string, isIndex = false): Operand {
    const { runtime, api, project } = this.context;
    if (target === VARIABLES) return project.host.variables.get(name);
    if (target === api.environment && isIndex) return this.call(target, 'getProperty', [name]);
    const suffix = name.charAt(0).toUpperCase() + name.slice(1);
    const getters = [`get${suffix}`, `is${suffix}`];
    if (target instanceof Map && (isIndex || target.has(name))) return target.get(name);
    if (target instanceof UserObject) {
      const value = runtime.read(target, name);
      const getter = getters.find((each) => runtime.hasMethod(target, each));
      if (value !== undefined || (!getter && target.type?.findField(name))) return value;
      if (getter) return this.call(target, getter, []);
      const data = this.asData(target);
      if (data instanceof Map) return data.get(name);
    }
    const getter = getters.find((each) =>
      target instanceof Exposed
        ? Object.hasOwn(target.methods, each)
        : callBuiltIn(target, each, []) !== undefined,
    );
    if (getter) return this.call(target, getter, []);
    if (Array.isArray(target) && name === 'length') return target.length;
    throw new ExpressionError(`${describe(target)} has no field ${name}`);
  }

  private call(target: Operand, method: string, args: Operand[]): Operand {
    const { runtime, hooks, factory } = this.context;
    const isObject = target instanceof UserObject || target instanceof Exposed;
    if (isObject && !runtime.lacksMethod(target, method)) {
      const label = hooks.label(target, method);
      const result = runtime.invoke(target, method, args.map(plainOf));
      return factory.now(hooks.finish(result, label, this.location), this.location);
    }
    const result = callBuiltIn(this.asData(target), method, args);
    if (result === undefined) {
      throw new ExpressionError(`${describe(target)} has no method ${method}()`);
    }
    return result;
  }
}
