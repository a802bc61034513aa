// The modules that Node loads itself: built-ins, and packages that do not use the vocabulary.
import { createRequire, isBuiltin } from 'node:module';
import { pathToFileURL } from 'node:url';
import { types } from 'node:util';
import { waitFor, type Task } from '../task.js';

const require = createRequire(import.meta.url);
const NEEDS_IMPORT = new Set(['ERR_REQUIRE_ESM', 'ERR_REQUIRE_ASYNC_MODULE']);

export class ForeignModules {
  /** The exports of each such file that the application has imported. */
  readonly loaded = new Map<string, unknown>();

  /** `target` is a file path or the name of a built-in module. */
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
 * Adapts a module's exports to what compiled `import` statements expect. As in Node, when an ES
 * module imports a CommonJS module, the default export is the whole of `module.exports`, even if
 * that sets `__esModule`.
 */
export function asImported(exports: unknown, byEsModule: boolean): unknown {
  const isNamespace = types.isModuleNamespaceObject(exports);
  const claimsEsModule = hasEsModuleFlag(exports);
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

/** Converts a module's exports to the namespace object that `import()` resolves to. */
export function asNamespace(exports: unknown): unknown {
  return hasEsModuleFlag(exports) ? exports : { ...(exports as object), default: exports };
}

const hasEsModuleFlag = (exports: unknown): boolean =>
  (exports as { __esModule?: boolean } | undefined)?.__esModule === true;
