// Keeps V8's compiled form of the compiler, which is 9 MB of JavaScript to parse otherwise.
import Module, { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { Script } from 'node:vm';
import { Host } from '../../host/index.js';
import compilerFile from '../../source/compiler-file.cjs';
import type { Store } from './store.js';

const ENTRY = 'compiled code';

/**
 * Loads the compiler ahead of `source/`, which then finds it in `require.cache`. If its code was
 * not cached, returns the function that saves it. Call that after an analysis, because V8 compiles
 * each function at its first call.
 */
export function loadCompiler(store: Store): (() => void) | undefined {
  const require = createRequire(compilerFile);
  if (require.cache[compilerFile]) return undefined;
  const { text } = new Host().read(compilerFile);
  if (text === undefined) return undefined;

  const cachedData = store.get(ENTRY) as Buffer | undefined;
  const script = new Script(Module.wrap(text), { filename: compilerFile, cachedData });
  const module = new Module(compilerFile);
  script.runInThisContext()(module.exports, require, module, compilerFile, dirname(compilerFile));
  module.loaded = true;
  require.cache[compilerFile] = module;

  if (cachedData && !script.cachedDataRejected) return undefined;
  return () => store.set(ENTRY, script.createCachedData());
}
