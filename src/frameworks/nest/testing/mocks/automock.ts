// What `jest.mock()` without a factory makes of a module: the same shape, with every function a mock.
import {
  ArrayValue,
  FunctionValue,
  ObjectValue,
  RegExpValue,
} from '../../../../evaluator/index.js';
import type { Evaluator, Key, Value } from '../../../../evaluator/index.js';
import { layered, type Fallback } from '../../../loading/layered-exports.js';
import type { MockFunctions } from './mock-functions.js';

const FUNCTION_KEYS = ['name', 'length', 'prototype', 'constructor'];

export class Automock {
  private readonly mocks = new Map<ObjectValue, Value>();

  constructor(
    private readonly evaluator: Evaluator,
    private readonly functions: MockFunctions,
  ) {}

  of(actual: Value): Value {
    if (!(actual instanceof ObjectValue) || actual instanceof RegExpValue) return actual;
    const { mocks, evaluator } = this;
    if (!mocks.has(actual)) evaluator.heap.journal.outside(() => this.add(actual));
    return mocks.get(actual);
  }

  private add(actual: ObjectValue): void {
    const { mocks, evaluator } = this;
    if (actual instanceof FunctionValue) {
      const mock = this.functions.create(undefined, actual.name);
      mocks.set(actual, mock);
      for (const key of [...this.membersOf(actual), 'prototype']) {
        mock.put(key, this.of(evaluator.get(actual, key)), false);
      }
    } else {
      mocks.set(actual, actual instanceof ArrayValue ? evaluator.array([]) : this.object(actual));
    }
  }

  /** Its members are mocked when they are read, since a package may export thousands. */
  private object(actual: ObjectValue): ObjectValue {
    const read: Fallback = (key) => {
      const value = this.evaluator.get(actual, key);
      return value === undefined
        ? undefined
        : { value: this.of(value), enumerable: key !== '__esModule' };
    };
    read.keys = (): Key[] => this.membersOf(actual);
    return layered(this.evaluator, {}, read);
  }

  /** Its own and inherited members, without those of `Object` and `Function`. */
  private membersOf(actual: ObjectValue): string[] {
    const keys: Key[] = [];
    const isBuiltIn = (link: ObjectValue): boolean =>
      actual instanceof FunctionValue
        ? !(link instanceof FunctionValue)
        : link !== actual && !link.prototype;
    for (let link: ObjectValue | null = actual; link && !isBuiltIn(link); link = link.prototype) {
      keys.push(...link.ownKeys());
    }
    const names = keys.filter((key) => typeof key === 'string');
    return actual instanceof FunctionValue
      ? names.filter((key) => !FUNCTION_KEYS.includes(key))
      : names;
  }
}
