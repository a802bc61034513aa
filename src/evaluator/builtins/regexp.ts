import { createContext, Script } from 'node:vm';
import { knownNumber, knownText, onHost } from '../operations/conversions.js';
import type { Interpreter } from '../run/run.js';
import { get } from '../operations/properties.js';
import { ObjectValue, type Value } from '../values/index.js';
import {
  defineConstructor,
  defineGetter,
  defineMethods,
  markUnmodelled,
  fromHost,
} from './define.js';
import { receiverOf } from './define.js';

const MATCH_TIME_LIMIT_MS = 1000;
const TOTAL_TIME_LIMIT_MS = 3000;
const SHORT_SUBJECT = 200;

/** Backtracking runs away only with many repeats, or with a repeated group. */
function isHarmless({ source }: RegExp, subject: string): boolean {
  const choices = source.match(/[*+{?|]/g)?.length ?? 0;
  return (
    choices === 0 || (choices <= 3 && subject.length <= SHORT_SUBJECT && !/\)[*+{]/.test(source))
  );
}

export class RegExpValue extends ObjectValue {
  constructor(
    prototype: ObjectValue,
    readonly pattern: RegExp,
  ) {
    super(prototype);
    this.safeFromUnknownCode = true;
    this.properties.set('lastIndex', { value: 0, enumerable: false });
  }
}

export function makeRegExp(vm: Interpreter, source: string, flags: string): RegExpValue {
  return new RegExpValue(
    vm.realm.regExp,
    onHost(vm, () => new RegExp(source, flags)),
  );
}

let timer: { script: Script; context: { work?: () => unknown } } | undefined;

/**
 * Runs our own `work` on a pattern, and gives up if it backtracks without end. `node:vm` serves
 * only as a timer here, being the one way to interrupt a match.
 */
export function withTimeLimit<T>(
  pattern: RegExp,
  subject: string,
  work: () => T,
): { result: T } | undefined {
  if (isHarmless(pattern, subject)) return { result: work() };
  timer ??= { script: new Script('work()'), context: createContext({}) };
  timer.context.work = work;
  try {
    return { result: timer.script.runInContext(timer.context, { timeout: MATCH_TIME_LIMIT_MS }) };
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ERR_SCRIPT_EXECUTION_TIMEOUT') return undefined;
    throw error;
  }
}

/** Uses the host's pattern, keeping `lastIndex` where interpreted code and the journal see it. */
export function matching<T>(
  vm: Interpreter,
  regExp: RegExpValue,
  subject: string,
  use: (pattern: RegExp) => T,
): T {
  const { pattern } = regExp;
  const before = knownNumber(vm, get(vm, regExp, 'lastIndex'));
  pattern.lastIndex = before;
  vm.tick(50);
  if (vm.matchTime > TOTAL_TIME_LIMIT_MS) vm.exceed('regular expressions have taken too long');
  const start = performance.now();
  const outcome = onHost(vm, () => withTimeLimit(pattern, subject, () => use(pattern)));
  vm.matchTime += performance.now() - start;
  if (!outcome) vm.exceed('this regular expression takes too long to match');
  if (pattern.lastIndex !== before) regExp.put('lastIndex', pattern.lastIndex, false);
  return outcome.result;
}

export function matchResult(vm: Interpreter, match: RegExpMatchArray | null): Value {
  if (!match) return null;
  const result = vm.array([...match]);
  if (match.index === undefined) return result;
  result.put('index', match.index);
  result.put('input', match.input);
  result.put('groups', fromHost(vm, match.groups));
  return result;
}

export function installRegExp(vm: Interpreter): Value {
  const { regExp: prototype } = vm.realm;
  const make = ([source, flags]: Value[]): Value => {
    const original = source instanceof RegExpValue ? source.pattern : undefined;
    return makeRegExp(
      vm,
      original?.source ?? knownText(vm, source ?? ''),
      flags === undefined ? (original?.flags ?? '') : knownText(vm, flags),
    );
  };
  const exec = (self: Value, subject: Value): RegExpMatchArray | null => {
    const text = knownText(vm, subject);
    return matching(vm, receiverOf(vm, self, RegExpValue), text, (pattern) => pattern.exec(text));
  };
  defineMethods(vm, prototype, {
    exec: (self, [subject]) => matchResult(vm, exec(self, subject)),
    test: (self, [subject]) => exec(self, subject) !== null,
    toString: (self: Value) => String(receiverOf(vm, self, RegExpValue).pattern),
  });
  for (const key of ['source', 'flags', 'global', 'ignoreCase', 'multiline'] as const) {
    defineGetter(vm, prototype, key, (self) => receiverOf(vm, self, RegExpValue).pattern[key]);
  }
  const constructor = defineConstructor(vm, 'RegExp', prototype, {
    invoke: (_, args) => make(args),
    construct: make,
  });
  markUnmodelled(constructor, RegExp, 'RegExp');
  markUnmodelled(prototype, RegExp.prototype, 'RegExp.prototype');
  return constructor;
}
