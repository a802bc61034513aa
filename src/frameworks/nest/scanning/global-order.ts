import type { NestModule } from '../graph.js';

/**
 * The global modules, in the order in which NestJS finds them. That is the order of scanning, except
 * that a dynamic module's own imports are registered along with it: level by level, and each before
 * the module that waits for it.
 */
export function globalsInOrder(modules: NestModule[]): NestModule[] {
  const registered = new Set<NestModule>();
  const globals: NestModule[] = [];
  for (const first of modules) {
    if (registered.has(first)) continue;
    registered.add(first);
    const tree: Registration[] = [{ module: first, start: 0, end: 0 }];
    for (const parent of tree) {
      for (const { module, isDynamic } of parent.module.imports) {
        if (!isDynamic || registered.has(module)) continue;
        registered.add(module);
        tree.push({ module, parent, start: parent.start + 1, end: parent.start + 1 });
      }
    }
    for (const { parent, end } of tree.toReversed()) {
      if (parent) parent.end = Math.max(parent.end, end + 1);
    }
    const waits = ({ module }: Registration): number => Number(module.dynamic !== undefined);
    const finished = tree.sort((a, b) => a.end - b.end || waits(a) - waits(b));
    globals.push(...finished.map(({ module }) => module).filter(({ isGlobal }) => isGlobal));
  }
  return globals;
}

/** When a module's registration starts and ends, counted in levels of nesting. */
interface Registration {
  module: NestModule;
  parent?: Registration;
  start: number;
  end: number;
}
