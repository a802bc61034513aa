// `describe`, `it` and the hooks: collects a spec's tests without running them.
import {
  ArrayValue,
  FunctionValue,
  truthOf,
  UncertainItem,
  Unknown,
  unknownItems,
} from '../../../../evaluator/index.js';
import type { Evaluator, Item, Value } from '../../../../evaluator/index.js';
import type { UnknownCause } from '../../../../model/index.js';
import { DEPENDS_ON_TEST } from '../mocks/mock-functions.js';

export const HOOKS = ['beforeAll', 'beforeEach', 'afterEach', 'afterAll'] as const;
export type Hook = (typeof HOOKS)[number];

interface Modifiers {
  skip?: boolean;
  only?: boolean;
  /** Set if the test passes by failing. */
  failing?: boolean;
  /** Set if it may not run. */
  uncertainty?: UnknownCause;
}

export interface Callback extends Modifiers {
  body: Value;
  /** A row of `each`. */
  args: readonly Item[];
}

export interface Block extends Modifiers {
  hooks: Record<Hook, Callback[]>;
  children: (Block | Callback)[];
}

type Kind = 'describe' | 'test';
type Row = Pick<Callback, 'args' | 'uncertainty'>;

const FLAGS: Record<string, Modifiers> = {
  skip: { skip: true },
  todo: { skip: true },
  only: { only: true },
  failing: { failing: true },
  fails: { failing: true },
  concurrent: {},
  sequential: {},
};

const emptyBlock = (modifiers: Modifiers): Block => ({
  ...modifiers,
  hooks: { beforeAll: [], beforeEach: [], afterEach: [], afterAll: [] },
  children: [],
});

export class Collector {
  readonly root = emptyBlock({});
  /** The functions of the blocks and tests that are skipped. */
  readonly skipped: Value[] = [];
  /** Set if a test has fixtures, which are not followed. */
  unfollowed: UnknownCause | undefined;
  private current = this.root;

  constructor(private readonly evaluator: Evaluator) {}

  /** The functions, by the names that Jest and Vitest give them. */
  functions(): Record<string, Value> {
    const [describe, test] = [this.declarer('describe', {}), this.declarer('test', {})];
    const { evaluator } = this;
    return {
      ...Object.fromEntries(HOOKS.map((hook) => [hook, this.hookDeclarer(hook)])),
      describe,
      suite: describe,
      test,
      it: test,
      xdescribe: evaluator.get(describe, 'skip'),
      fdescribe: evaluator.get(describe, 'only'),
      xit: evaluator.get(test, 'skip'),
      xtest: evaluator.get(test, 'skip'),
      fit: evaluator.get(test, 'only'),
    };
  }

  private hookDeclarer(hook: Hook): Value {
    const { evaluator } = this;
    const invoke = (_: Value, [body]: Value[]): undefined => {
      const uncertainty = evaluator.anyUncertainty ?? this.current.uncertainty;
      this.current.hooks[hook].push({ body, args: [], uncertainty });
    };
    return evaluator.native(hook, { invoke });
  }

  /** `describe` or `test` with some modifiers. Each further modifier is made when it is read. */
  private declarer(kind: Kind, modifiers: Modifiers, rows: Row[] = [{ args: [] }]): Value {
    const { evaluator } = this;
    const declarer = evaluator.native(kind, {
      invoke: (_, [, ...args]) => {
        // Vitest takes options before or after the function.
        const body = args.find((each) => each instanceof FunctionValue) ?? args[0];
        const options = args.find((each) => evaluator.isPlainObject(each));
        const flags = Object.keys(FLAGS).filter(
          (flag) => options && evaluator.get(options, flag) === true,
        );
        const all: Modifiers = Object.assign({}, modifiers, ...flags.map((flag) => FLAGS[flag]));
        for (const { args: row, uncertainty } of rows) {
          this.declare(kind, {
            ...all,
            body,
            args: row,
            uncertainty: uncertainty ?? all.uncertainty,
          });
        }
        return undefined;
      },
    });
    const method = (name: string, invoke: (args: Value[]) => Value): Value =>
      evaluator.native(name, { invoke: (_, args) => invoke(args) });
    const unless = (isSkipped: boolean | Unknown): Value => {
      const added =
        isSkipped instanceof Unknown
          ? { uncertainty: isSkipped.cause }
          : { skip: isSkipped || modifiers.skip };
      return this.declarer(kind, { ...modifiers, ...added });
    };
    for (const [flag, added] of Object.entries(FLAGS)) {
      const getter = method(flag, () => this.declarer(kind, { ...modifiers, ...added }));
      declarer.define(flag, { getter, enumerable: false });
    }
    const methods: Record<string, (args: Value[]) => Value> = {
      each: (table) => this.declarer(kind, modifiers, this.rowsOf(table, true)),
      for: (table) => this.declarer(kind, modifiers, this.rowsOf(table, false)),
      skipIf: ([condition]) => unless(truthOf(condition)),
      runIf: ([condition]) => {
        const runs = truthOf(condition);
        return unless(runs instanceof Unknown ? runs : !runs);
      },
      extend: () => {
        this.unfollowed ??= {
          reason: 'unsupported',
          message: 'beanscope does not follow the fixtures of test.extend()',
          location: evaluator.callSite,
        };
        return declarer;
      },
    };
    for (const [name, invoke] of Object.entries(methods)) {
      declarer.put(name, method(name, invoke), false);
    }
    return declarer;
  }

  private declare(kind: Kind, written: Callback): void {
    const { evaluator, current } = this;
    const { body, args, skip } = written;
    if (skip || body === undefined) return void this.skipped.push(body);
    const { only } = written;
    const uncertainty = written.uncertainty ?? evaluator.anyUncertainty ?? current.uncertainty;
    if (kind === 'test') return void current.children.push({ ...written, only, uncertainty });
    this.current = emptyBlock({ only, uncertainty });
    current.children.push(this.current);
    try {
      evaluator.invoke(body, args);
    } finally {
      this.current = current;
    }
  }

  private rowsOf([table, ...cells]: Value[], spreadsRows: boolean): Row[] {
    const { evaluator } = this;
    const items = evaluator.itemsOf(table);
    if (items instanceof Unknown) {
      return [{ args: [unknownItems(items.cause)], uncertainty: items.cause }];
    }
    if (cells.length > 0) return this.templateRows(String(items[0]), cells);
    return items.map((item): Row => {
      const [value, uncertainty] =
        item instanceof UncertainItem ? [item.value, item.cause] : [item];
      if (!spreadsRows) return { args: [value, DEPENDS_ON_TEST], uncertainty };
      if (value instanceof Unknown) return { args: [unknownItems(value.cause)], uncertainty };
      return { args: value instanceof ArrayValue ? value.items : [value], uncertainty };
    });
  }

  /** A table that is written as a tagged template: a heading such as `a | b`, then the cells. */
  private templateRows(heading: string, cells: Value[]): Row[] {
    const names = heading.split('|').map((name) => name.trim());
    return Array.from({ length: cells.length / names.length }, (_, row) => {
      const entries = names.map(
        (name, column) => [name, cells[row * names.length + column]] as const,
      );
      return { args: [this.evaluator.object(entries)] };
    });
  }
}
