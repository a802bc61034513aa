// The order in which a runner calls a spec's hooks and tests.
import type { TestSetup } from '../runners/test-setup.js';
import type { Block, Callback } from './collector.js';

export interface Performer {
  beforeTest(): void;
  /** Returns false if the callback fails. */
  perform(callback: Callback): boolean;
}

const isBlock = (child: Block | Callback): child is Block => 'children' in child;

const testsIn = (child: Block | Callback): Callback[] =>
  isBlock(child) ? child.children.flatMap(testsIn) : [child];

/** The tests that `only` selects. In Jest, an `it.only` also narrows the `describe.only` around it. */
function focusedIn(child: Block | Callback, isInFocus: boolean, narrows: boolean): Callback[] {
  const isFocused = isInFocus || (child.only === true && !child.uncertainty);
  if (!isBlock(child)) return isFocused ? [child] : [];
  const isNarrowed = narrows && child.children.some((each) => !isBlock(each) && each.only);
  return child.children.flatMap((each) =>
    focusedIn(each, isFocused && (isBlock(each) || !isNarrowed), narrows),
  );
}

export function runSuite(root: Block, runner: TestSetup['runner'], performer: Performer): void {
  const focused = new Set(focusedIn(root, false, runner === 'jest'));
  const runs = (child: Block | Callback): boolean =>
    testsIn(child).some((test) => focused.size === 0 || focused.has(test));
  const performAll = (callbacks: Callback[]): boolean =>
    callbacks.every((each) => performer.perform(each));

  const runTest = (test: Callback, blocks: Block[]): void => {
    const forTest = (hook: Callback): Callback => ({
      ...hook,
      uncertainty: hook.uncertainty ?? test.uncertainty,
    });
    performer.beforeTest();
    performAll([...blocks.flatMap(({ hooks }) => hooks.beforeEach).map(forTest), test]);
    performAll(
      blocks
        .toReversed()
        .flatMap(({ hooks }) => hooks.afterEach)
        .map(forTest),
    );
  };
  const runBlock = (block: Block, outer: Block[]): void => {
    const children = performAll(block.hooks.beforeAll) ? block.children.filter(runs) : [];
    for (const child of children) {
      if (isBlock(child)) runBlock(child, [...outer, block]);
      else runTest(child, [...outer, block]);
    }
    performAll(block.hooks.afterAll);
  };
  if (runs(root)) runBlock(root, []);
}
