// `jest.fn()`, `jest.spyOn()` and their Vitest twins. A mock does what it was told to, and keeps no calls.
import { ClassValue, FunctionValue, ObjectValue, Unknown } from '../../../../evaluator/index.js';
import type { Evaluator, Item, Value } from '../../../../evaluator/index.js';

export const DEPENDS_ON_TEST = new Unknown({
  reason: 'run-time',
  message: 'it depends on how the test uses the mock',
});

interface MockState {
  /** Holds the implementation. It is an interpreted object, so that a branch can undo a change. */
  cell: ObjectValue;
  /** The implementation after a reset. */
  initial: Value;
  /** For a spy: puts the original back. */
  restore?: () => void;
}

/** After these, the result depends on the order of calls, or is an exception that the test handles. */
const UNFOLLOWED = [
  'mockImplementationOnce',
  'mockReturnValueOnce',
  'mockResolvedValueOnce',
  'mockRejectedValue',
  'mockRejectedValueOnce',
  'withImplementation',
];

export class MockFunctions {
  private readonly states = new Map<Value, MockState>();
  /** The mocks that a reset would change. */
  private readonly changed = new Set<MockState>();
  private readonly spies = new Set<MockState>();
  private readonly prototype: ObjectValue;

  constructor(
    private readonly evaluator: Evaluator,
    /** Whether a reset brings back the first implementation, as in Vitest, rather than none. */
    private readonly resetsToInitial: boolean,
  ) {
    const functionPrototype = evaluator.native('', {}).prototype;
    this.prototype = evaluator.adopt(() => this.withMethods(evaluator.instance(functionPrototype)));
  }

  has(value: Value): boolean {
    return this.states.has(value);
  }

  create(implementation?: Value, name = 'mockConstructor'): FunctionValue {
    const { evaluator } = this;
    const cell = evaluator.object([['implementation', implementation]]);
    const current = (): Value => cell.getOwn('implementation')?.value;
    const invokeWithItems = (self: Value, args: readonly Item[]): Value => {
      const target = current();
      return target === undefined || target === DEPENDS_ON_TEST
        ? target
        : evaluator.invoke(target, args, self);
    };
    const construct = (args: Value[], prototype: ObjectValue): Value => {
      const target = current();
      if (target instanceof ClassValue) return evaluator.valueOf(evaluator.construct(target, args));
      const self = evaluator.instance(prototype);
      const result = invokeWithItems(self, args);
      return result instanceof ObjectValue || result instanceof Unknown ? result : self;
    };
    const mock = evaluator.native(name, { invokeWithItems, construct });
    mock.prototype = this.prototype;
    mock.put('prototype', evaluator.object(), false);
    const state = { cell, initial: this.resetsToInitial ? implementation : undefined };
    this.states.set(mock, state);
    if (state.initial !== implementation) this.changed.add(state);
    return mock;
  }

  spyOn(target: Value, key: Value, accessor: Value): Value {
    if (!(target instanceof ObjectValue) || typeof key !== 'string') {
      return this.create(DEPENDS_ON_TEST);
    }
    const original = this.evaluator.get(target, key);
    if (this.has(original)) return original;
    const own = target.getOwn(key);
    const spy = this.create(accessor === 'get' ? this.returning(original) : original);
    if (accessor === 'get') target.define(key, { getter: spy, enumerable: true });
    else if (accessor === undefined) target.put(key, spy, own?.enumerable ?? false);
    const state = this.states.get(spy);
    if (state) {
      state.restore = (): void => (own ? target.define(key, own) : target.remove(key));
      this.spies.add(state);
    }
    return spy;
  }

  resetAll(): void {
    for (const state of this.changed) this.implement(state, state.initial);
    this.changed.clear();
  }

  restoreAll(): void {
    for (const { restore } of this.spies) restore?.();
    this.spies.clear();
  }

  private implement(state: MockState, implementation: Value): void {
    state.cell.put('implementation', implementation);
    this.changed.add(state);
  }

  private returning(value: Value): Value {
    return this.evaluator.native('', { invokeWithItems: () => value });
  }

  private withMethods(prototype: ObjectValue): ObjectValue {
    const { evaluator } = this;
    const define = (name: string, change: (state: MockState, argument: Value) => void): void => {
      const invoke = (self: Value, [argument]: Value[]): Value => {
        const state = this.states.get(self);
        if (state) change(state, argument);
        return self;
      };
      prototype.put(name, evaluator.native(name, { invoke }), false);
    };
    const setter = (name: string, implementationOf: (argument: Value) => Value): void =>
      define(name, (state, argument) => this.implement(state, implementationOf(argument)));

    setter('mockImplementation', (implementation) => implementation);
    setter('mockReturnValue', (value) => this.returning(value));
    setter('mockResolvedValue', (value) => this.returning(evaluator.promise(() => value)));
    setter('mockReturnThis', () => evaluator.native('', { invokeWithItems: (self) => self }));
    for (const name of UNFOLLOWED) setter(name, () => DEPENDS_ON_TEST);
    for (const name of ['mockClear', 'mockName']) define(name, () => undefined);
    define('mockReset', (state) => this.implement(state, state.initial));
    define('mockRestore', (state) => {
      this.implement(state, state.initial);
      state.restore?.();
    });
    prototype.put('mock', DEPENDS_ON_TEST, false);
    prototype.put('_isMockFunction', true, false);
    return prototype;
  }
}
