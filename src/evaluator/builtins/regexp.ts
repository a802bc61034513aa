import { createContext, Script } from 'node:vm';
import { knownNumber, knownText, onHost } from '../operations/conversions.js';
import { get } from '../operations/properties.js';
import type { Run } from '../run/run.js';
import { ObjectValue, type Value } from '../values/index.js';
import {
  defineConstructor,
  defineGetter,
  defineMethods,
  fromHost,
  markUnmodelled,
  receiverOf,
} from './define.js';

const MATCH_TIME_LIMIT_MS = 1000;
const TOTAL_TIME_LIMIT_MS = 3000;
/** What setting a time limit costs, in steps. */
const TIME_LIMIT_STEPS = 200;

/** How many ways to match are tried in a few milliseconds. */
const HARMLESS_ATTEMPTS = 10_000_000;

/**
 * Whether a match can skip the time limit, which costs a thread. Without a repeated group, each
 * quantifier can end at any character, and each optional part or alternative doubles the attempts.
 */
function isHarmless({ source }: RegExp, subject: string): boolean {
  const structure = source.replace(/\\.|\[(\\.|[^\]\\])*\]/gs, 'x').replaceAll('(?', '(');
  const quantifiers = structure.match(/[*+]|\{\d+,/g)?.length ?? 0;
  const choices = structure.match(/[?|]/g)?.length ?? 0;
  if (/\)[*+{]/.test(structure)) return false;
  // The search also starts at each character.
  return (
    quantifiers + choices === 0 ||
    (subject.length + 1) ** (quantifiers + 1) * 2 ** choices <= HARMLESS_ATTEMPTS
  );
}

const AT_START = new Map([['lastIndex', { value: 0, enumerable: false }]]);

export class RegExpValue extends ObjectValue {
  constructor(
    prototype: ObjectValue,
    readonly pattern: RegExp,
  ) {
    super(prototype.heap, prototype);
    this.safeFromUnknownCode = true;
    this.useProperties(AT_START);
  }
}

export function makeRegExp(run: Run, source: string, flags: string): RegExpValue {
  return new RegExpValue(
    run.realm.regExp,
    onHost(run, () => new RegExp(source, flags)),
  );
}

/** One context serves all calls, since creating one takes a millisecond. */
const TIMER = { script: new Script('work()'), context: createContext({}) };

/**
 * Runs `work`, which matches `pattern`, and returns `undefined` if it times out. `node:vm` is used
 * only for its timeout, the one way to interrupt a match. It runs no interpreted code.
 */
export function withTimeLimit<T>(
  pattern: RegExp,
  subject: string,
  work: () => T,
): { result: T } | undefined {
  if (isHarmless(pattern, subject)) return { result: work() };

  TIMER.context.work = work;
  try {
    return { result: TIMER.script.runInContext(TIMER.context, { timeout: MATCH_TIME_LIMIT_MS }) };
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ERR_SCRIPT_EXECUTION_TIMEOUT') return undefined;
    throw error;
  } finally {
    // It would keep the whole run in memory.
    TIMER.context.work = undefined;
  }
}

/**
 * Runs a match on the host's `RegExp`. `lastIndex` is copied in and out, so that interpreted code
 * can read it and the journal can undo it.
 */
export function matching<T>(
  run: Run,
  regExp: RegExpValue,
  subject: string,
  use: (pattern: RegExp) => T,
): T {
  const { pattern } = regExp;
  const before = knownNumber(run, get(run, regExp, 'lastIndex'));
  pattern.lastIndex = before;
  run.budget.tick(50);
  if (run.budget.matchTime > TOTAL_TIME_LIMIT_MS) {
    run.budget.exceed('regular expressions have taken too long');
  }
  // Only the match is timed. Setting the time limit costs more, and varies with the machine's load.
  const timed = (): T => {
    const start = performance.now();
    const result = use(pattern);
    run.budget.matchTime += performance.now() - start;
    return result;
  };
  if (!isHarmless(pattern, subject)) run.budget.tick(TIME_LIMIT_STEPS);
  const outcome = onHost(run, () => withTimeLimit(pattern, subject, timed));
  if (!outcome) {
    run.budget.matchTime += MATCH_TIME_LIMIT_MS;
    run.budget.exceed('this regular expression takes too long to match');
  }
  if (pattern.lastIndex !== before) regExp.put('lastIndex', pattern.lastIndex, false);
  return outcome.result;
}

export function matchResult(run: Run, match: RegExpMatchArray | null): Value {
  if (!match) return null;
  const result = run.create.array([...match]);
  if (match.index === undefined) return result;
  result.put('index', match.index);
  result.put('input', match.input);
  result.put('groups', fromHost(run, match.groups));
  return result;
}

export function installRegExp(run: Run): Value {
  const { regExp: prototype } = run.realm;
  const make = ([source, flags]: Value[]): Value => {
    const original = source instanceof RegExpValue ? source.pattern : undefined;
    return makeRegExp(
      run,
      original?.source ?? knownText(run, source ?? ''),
      flags === undefined ? (original?.flags ?? '') : knownText(run, flags),
    );
  };
  const exec = (self: Value, subject: Value): RegExpMatchArray | null => {
    const text = knownText(run, subject);
    return matching(run, receiverOf(run, self, RegExpValue), text, (pattern) => pattern.exec(text));
  };
  defineMethods(run, prototype, {
    exec: (self, [subject]) => matchResult(run, exec(self, subject)),
    test: (self, [subject]) => exec(self, subject) !== null,
    toString: (self: Value) => String(receiverOf(run, self, RegExpValue).pattern),
  });
  for (const key of ['source', 'flags', 'global', 'ignoreCase', 'multiline'] as const) {
    defineGetter(run, prototype, key, (self) => receiverOf(run, self, RegExpValue).pattern[key]);
  }
  const constructor = defineConstructor(run, 'RegExp', prototype, {
    invoke: (_, args) => make(args),
    construct: make,
  });
  markUnmodelled(constructor, RegExp, 'RegExp');
  markUnmodelled(prototype, RegExp.prototype, 'RegExp.prototype');
  return constructor;
}
