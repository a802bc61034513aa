// The modules that Node loads: its own, and packages that know nothing of the vocabulary.
import { createRequire, isBuiltin } from 'node:module';
import { pathToFileURL } from 'node:url';
import { types } from 'node:util';
import { waitFor, type Task } from '../task.js';

const require = createRequire(import.meta.url);
const NEEDS_IMPORT = new Set(['ERR_REQUIRE_ESM', 'ERR_REQUIRE_ASYNC_MODULE']);

export class ForeignModules {
  /** The exports of those that the application has imported, by file. */
  readonly loaded = new Map<string, unknown>();

  /** `target` is a file, or the name of one of Node's modules. */
  *load(target: string): Task<unknown> {
    if (isBuiltin(target)) return require(target);
    if (this.loaded.has(target)) return this.loaded.get(target);
    let exports: unknown;
    try {
      exports = require(target);
    } catch (error) {
      if (!NEEDS_IMPORT.has((error as NodeJS.ErrnoException).code ?? '')) throw error;
      exports = yield* waitFor(import(pathToFileURL(target).href), target);
    }
    this.loaded.set(target, exports);
    return exports;
  }
}

/**
 * A foreign module as the compiler's `import` code expects it. To an ES module, the default export
 * of a CommonJS module is the whole of it, whatever it says of itself.
 */
export function asImported(exports: unknown, byEsModule: boolean): unknown {
  const isNamespace = types.isModuleNamespaceObject(exports);
  const claimsEsModule = isMarked(exports);
  if (isNamespace ? claimsEsModule : !(claimsEsModule && byEsModule)) return exports;
  const source = exports as Record<string, unknown>;
  const view = Object.defineProperty({}, '__esModule', { value: true });
  const names = new Set([...Object.keys(source), ...(isNamespace ? [] : ['default'])]);
  names.delete('__esModule');
  for (const name of names) {
    const get = (): unknown => (name === 'default' && !isNamespace ? source : source[name]);
    Object.defineProperty(view, name, { get, enumerable: true });
  }
  return view;
}

/** What `import()` gives for the exports of any module. */
export function asNamespace(exports: unknown): unknown {
  return isMarked(exports) ? exports : { ...(exports as object), default: exports };
}

const isMarked = (exports: unknown): boolean =>
  (exports as { __esModule?: boolean } | undefined)?.__esModule === true;
