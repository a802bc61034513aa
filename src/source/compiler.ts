// What the JavaScript that a file is compiled to does, in the points on which compilers differ.
import semver from 'semver';
import { isInside } from '../host/index.js';
import type { CompilerChoice, CompilerSummary, UnknownCause } from '../model/index.js';
import { buildToolOf, type BuildTool } from './build-tool.js';
import type { Package } from './packages.js';
import type { Project } from './project.js';
import { readOptions } from './tsconfig.js';
import ts from './typescript.cjs';
import { installedVersion } from './workspace.js';

export interface Compiler {
  summary: CompilerSummary;
  /** Whether imports run before all other statements, rather than where they are written. */
  hoistsImports: boolean;
  /** Whether a re-export starts to work only once its import has run, as in CommonJS. */
  linksExportsLate: boolean;
  /**
   * Where reading a class, `let` or `const` before its declaration throws (the temporal dead zone).
   * With `file`, an export is a property of `exports` and is merely `undefined`.
   */
  deadZone: 'everywhere' | 'file' | 'nowhere';
  /** Whether the compiler looks into other files, and so knows which imported names are types. */
  seesOtherFiles: boolean;
  /** Whether a `const enum` of another file is replaced by its values. */
  inlinesConstEnums: boolean;
  /** Whether the same goes for every enum. */
  inlinesEnums: boolean;
  /** Whether the default import of a CommonJS module is its `exports`, as with `esModuleInterop`. */
  hasInterop: boolean;
  /** Whether every import without `type` is kept, used or not. */
  keepsImports: boolean;
  /** Whether the metadata of `Clock | null` is `Clock`, rather than `Object`. Absent if not known. */
  unwrapsNullable: boolean | undefined;
  /** The value of `experimentalDecorators`. */
  legacyDecorators: boolean | undefined;
}

/** The compiler of a package's files. `options` are those of the tsconfig that covers them. */
export function compilerOf(
  project: Project,
  owner: Package | undefined,
  given: ts.CompilerOptions,
  choice: CompilerChoice,
): Compiler {
  const tool = project.runnerBuild?.tool ?? buildToolOf(project, buildFolderOf(project, owner));
  const name = choice.name ?? tool.name;
  const options = {
    ...given,
    ...(tool.tsconfig && readOptions(project.host, tool.tsconfig)),
    ...ts.convertCompilerOptionsFromJson(tool.compilerOptions ?? {}, project.root).options,
  };
  const isEsPackage = owner?.type === 'module';
  const modules = choice.modules ?? moduleFormatOf(tool, options, isEsPackage);
  const isIncomplete = project.unreadBase !== undefined && name === 'tsc';
  // A setting that may be in the missing base is assumed to be on, since injection needs it.
  const configured =
    tool.swc?.decoratorMetadata ??
    options.emitDecoratorMetadata ??
    (isIncomplete || tool.bundler !== undefined);
  const decoratorMetadata = choice.decoratorMetadata ?? (name !== 'esbuild' && configured);
  const strictNulls =
    options.strictNullChecks ?? options.strict ?? (isIncomplete ? undefined : false);
  const isPinned = choice.name !== undefined && choice.modules !== undefined;
  const needsBundler = modules === 'esm' && !isEsPackage && !project.runnerBuild;
  const unknown = isPinned ? undefined : guessOf(project, tool, options, needsBundler);
  const file = tool.tsconfig && name === 'tsc' ? `, with ${project.relative(tool.tsconfig)}` : '';
  const reason = choice.name ? 'the config file says so' : tool.reason + file;
  const isPlainTsc = name === 'tsc' && modules === 'commonjs';
  const isolated = options.isolatedModules === true || options.verbatimModuleSyntax === true;
  const isBundled = name === 'esbuild' && !tool.isLinkedByVite;
  const deadZone = isPlainTsc || tool.isLinkedByVite ? 'file' : 'everywhere';
  // ts-jest compiles each file on its own if the tsconfig allows it.
  const seesOtherFiles =
    name === 'tsc' && !tool.isTranspileOnly && !(project.runnerBuild && isolated);
  return {
    summary: { name, modules, decoratorMetadata, reason, unknown },
    hoistsImports: !isPlainTsc,
    linksExportsLate: modules === 'commonjs' && name !== 'esbuild',
    // In a bundle, esbuild turns every top-level declaration into a `var`.
    deadZone: isBundled ? 'nowhere' : deadZone,
    seesOtherFiles,
    inlinesConstEnums: isBundled || (seesOtherFiles && !isolated),
    inlinesEnums: isBundled,
    hasInterop:
      !isPlainTsc ||
      unknown !== undefined ||
      isIncomplete ||
      hasInterop(options, installedVersion(project.host, project.root, 'typescript')),
    keepsImports: options.verbatimModuleSyntax === true && name !== 'swc',
    unwrapsNullable: name === 'tsc' && (strictNulls === undefined ? undefined : !strictNulls),
    legacyDecorators: options.experimentalDecorators,
  };
}

/** `esModuleInterop` is on by default with Node's module settings, and from TypeScript 6. */
function hasInterop({ esModuleInterop, module }: ts.CompilerOptions, version: unknown): boolean {
  const isKnownOld = semver.subset(semver.validRange(String(version)) ?? '*', '<6');
  return esModuleInterop ?? (module !== ts.ModuleKind.CommonJS || !isKnownOld);
}

/** The Nest CLI builds from the folder of its settings, which may lie below the package's own. */
function buildFolderOf({ root, host }: Project, owner: Package | undefined): string {
  if (!owner) return root;
  const isOwn = isInside(owner.root, root) && host.isFile(`${root}/nest-cli.json`);
  return isOwn ? root : owner.root;
}

function moduleFormatOf(
  { swc }: BuildTool,
  { module }: ts.CompilerOptions,
  isEsPackage: boolean,
): CompilerSummary['modules'] {
  if (swc?.modules !== undefined) return swc.modules === 'commonjs' ? 'commonjs' : 'esm';
  if (module === ts.ModuleKind.CommonJS) return 'commonjs';
  const followsPackage =
    module === undefined || (module >= ts.ModuleKind.Node16 && module <= ts.ModuleKind.NodeNext);
  return followsPackage && !isEsPackage ? 'commonjs' : 'esm';
}

/** Why the settings are a guess, if they are. */
function guessOf(
  project: Project,
  tool: BuildTool,
  options: ts.CompilerOptions,
  needsBundler: boolean,
): UnknownCause | undefined {
  const guess = (message: string): UnknownCause => ({ reason: 'unknown-build', message });
  if (tool.bundler) return guess(`what ${tool.bundler} emits depends on its plug-ins`);
  if (tool.name === 'esbuild') return undefined;
  const isMissing = options.module === undefined || options.emitDecoratorMetadata === undefined;
  if (tool.name === 'tsc' && project.unreadBase && isMissing) return project.unreadBase;
  return needsBundler
    ? guess('the output is ES modules, which Node does not run without "type": "module"')
    : undefined;
}
