import { dirname } from 'node:path';
import { ts } from 'ts-morph';
import { canonical, isFile, isFolder } from './paths.js';
import { tryReadText } from './text.js';

export type ImportStyle = 'import' | 'require';

const HOST: ts.ModuleResolutionHost = {
  fileExists: isFile,
  directoryExists: isFolder,
  readFile: tryReadText,
};

/** Finds the file behind an import: the one that runs, or the one that holds its types. */
export class ModuleResolver {
  private readonly lookUps = new Map<string, LookUp>();
  private readonly answers = new Map<string, string | undefined>();

  constructor(
    private readonly root: string,
    private readonly options: ts.CompilerOptions,
  ) {}

  implementation(specifier: string, from: string, style: ImportStyle): string | undefined {
    const otherStyle = style === 'import' ? 'require' : 'import';
    return (
      this.resolve(specifier, from, style, false) ??
      this.resolve(specifier, from, otherStyle, false)
    );
  }

  declarations(specifier: string, from: string): string | undefined {
    return (
      this.resolve(specifier, from, 'import', true) ??
      this.resolve(specifier, from, 'require', true)
    );
  }

  private resolve(
    specifier: string,
    from: string,
    style: ImportStyle,
    forTypes: boolean,
  ): string | undefined {
    const key = `${dirname(from)}\0${specifier}\0${style}\0${forTypes}`;
    if (this.answers.has(key)) return this.answers.get(key);
    const inLibrary = from.includes('/node_modules/', this.root.length);
    const { options, cache } = this.lookUp(forTypes, inLibrary);
    const mode = style === 'import' ? ts.ModuleKind.ESNext : ts.ModuleKind.CommonJS;
    const found = ts.resolveModuleName(specifier, from, options, HOST, cache, undefined, mode);
    const file = found.resolvedModule && canonical(found.resolvedModule.resolvedFileName);
    this.answers.set(key, file);
    return file;
  }

  private lookUp(forTypes: boolean, inLibrary: boolean): LookUp {
    const key = `${forTypes} ${inLibrary}`;
    let lookUp = this.lookUps.get(key);
    if (!lookUp) {
      const options: ts.CompilerOptions = {
        // The project's `paths` do not reach into its libraries.
        ...(inLibrary ? {} : this.options),
        // The most forgiving mode, since the project's own compiler has the last word.
        module: ts.ModuleKind.Preserve,
        moduleResolution: ts.ModuleResolutionKind.Bundler,
        customConditions: ['node', ...(this.options.customConditions ?? [])],
        allowJs: true,
        resolveJsonModule: true,
        noDtsResolution: !forTypes,
      };
      const cache = ts.createModuleResolutionCache(this.root, (name) => name, options);
      lookUp = { options, cache };
      this.lookUps.set(key, lookUp);
    }
    return lookUp;
  }
}

interface LookUp {
  options: ts.CompilerOptions;
  cache: ts.ModuleResolutionCache;
}
