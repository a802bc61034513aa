// Compiles one file in memory, for `beans run`.
import { pathToFileURL } from 'node:url';
import { isJavaScript } from '../file-kinds.js';
import { isEmittedAsEsModule } from '../packages.js';
import type { Project } from '../project.js';
import ts from '../typescript.cjs';
import { BRIDGE } from './bridge.js';
import { announceDeclarations } from './declarations.js';
import { hasTopLevelAwait, routeDynamicImports, routeStaticImports } from './imports.js';

export type { Bridge } from './bridge.js';

export interface CompiledModule {
  /**
   * A CommonJS module that exports one function. The function takes the bridge and the five
   * CommonJS variables, and returns the module's body as a function of the kind given by `body`.
   */
  code: string;
  body: 'plain' | 'generator' | 'async';
  /** Whether Node would load it as an ES module, which affects CommonJS interop for its imports. */
  isEsModule: boolean;
}

const KEYWORDS = { plain: 'function', generator: 'function*', async: 'async function' };

/** Returns `undefined` if the file cannot be read or parsed. The project reports that problem. */
export function compileModule(project: Project, file: string): CompiledModule | undefined {
  const tree = project.parse(file);
  if (!tree || project.isBroken(file)) return undefined;
  const hasImports = ts.isExternalModule(tree) || !isJavaScript(file);
  const waiting = hasTopLevelAwait(tree) ? 'async' : 'generator';
  const body = hasImports ? waiting : 'plain';
  const { outputText, sourceMapText = '{}' } = ts.transpileModule(tree.text, {
    // Change the extension, or the compiler would emit a `.mts` or `.mjs` file as an ES module.
    fileName: file.replace(/\.[cm]([jt]s)$/, '.$1'),
    compilerOptions: emitOptions(project.optionsFor(file)),
    transformers: {
      before: [announceDeclarations, routeDynamicImports],
      after: [routeStaticImports(body === 'async' ? 'await' : 'yield')],
    },
  });
  const code = [
    `module.exports = (${BRIDGE}, exports, require, module, __filename, __dirname) => ${KEYWORDS[body]} () {`,
    outputText.replace(/^#!.*/, '').replace(/\n\/\/# sourceMappingURL=.*$/, ''),
    '};',
    inlineSourceMap(sourceMapText, file),
  ].join('\n');
  return { code, body, isEsModule: hasImports && isEmittedAsEsModule(project, file) };
}

/**
 * The options for emitting CommonJS, keeping those of the project that affect run-time behaviour.
 */
function emitOptions(given: ts.CompilerOptions): ts.CompilerOptions {
  const { target = ts.ScriptTarget.ES5, jsx } = given;
  const keepsJsx =
    jsx === undefined || jsx === ts.JsxEmit.Preserve || jsx === ts.JsxEmit.ReactNative;
  return {
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.CommonJS,
    esModuleInterop: true,
    sourceMap: true,
    alwaysStrict: true,
    strictNullChecks: given.strictNullChecks ?? given.strict ?? false,
    useDefineForClassFields: given.useDefineForClassFields ?? target >= ts.ScriptTarget.ES2022,
    experimentalDecorators: given.experimentalDecorators,
    emitDecoratorMetadata: given.emitDecoratorMetadata,
    jsx: keepsJsx ? ts.JsxEmit.ReactJSX : jsx,
    jsxFactory: given.jsxFactory,
    jsxFragmentFactory: given.jsxFragmentFactory,
    jsxImportSource: given.jsxImportSource,
  };
}

function inlineSourceMap(text: string, file: string): string {
  const map = JSON.parse(text) as { mappings: string };
  // The wrapper takes one line above the code.
  const moved = { ...map, sources: [pathToFileURL(file).href], mappings: `;${map.mappings}` };
  const data = Buffer.from(JSON.stringify(moved)).toString('base64');
  return `//# sourceMappingURL=data:application/json;base64,${data}`;
}
