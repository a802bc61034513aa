// The order in which a runner calls a spec's hooks and tests.
import type { Block, Callback } from './collector.js';

export interface Performer {
  beforeTest(): void;
  /** Returns false if the callback fails. */
  perform(callback: Callback): boolean;
}

const isBlock = (child: Block | Callback): child is Block => 'children' in child;

const testsIn = (child: Block | Callback): Callback[] =>
  isBlock(child) ? child.children.flatMap(testsIn) : [child];

export function runSuite(root: Block, performer: Performer): void {
  const hasOnly = testsIn(root).some(({ only, uncertainty }) => only && !uncertainty);
  const runs = (child: Block | Callback): boolean =>
    testsIn(child).some(({ only }) => only || !hasOnly);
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
