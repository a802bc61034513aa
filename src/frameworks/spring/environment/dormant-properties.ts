// Reads the files and documents of inactive profiles, so that a report can show where a key is set.
import { basename } from 'node:path';
import { MalformedResourceError, parseProperties, parseYaml } from '../../../source/index.js';
import type { Context } from '../context.js';
import { fileSource, type PropertySource } from './property-source.js';

export const CONFIG_FOLDERS = ['config/', ''];
export const ON_PROFILE = ['spring.config.activate.on-profile', 'spring.profiles'];

export interface DormantSource {
  source: PropertySource;
  /** The profile expression that would activate it. */
  profile: string;
}

export const parserFor = (path: string): typeof parseProperties =>
  /\.ya?ml$/.test(path) ? parseYaml : parseProperties;

/** `name` is the base name of the application files, such as `application`. */
export function readDormantSources(
  { classPath, project, environment }: Context,
  name: string,
): DormantSource[] {
  const active = new Set(environment.sources.map((source) => source.name));
  return CONFIG_FOLDERS.flatMap((folder) => classPath.list(folder)).flatMap((path) => {
    const [, stem = ''] = /^(.*)\.(?:properties|ya?ml)$/.exec(basename(path)) ?? [];
    if (stem !== name && !stem.startsWith(`${name}-`)) return [];
    const file = project.relative(path);
    return documentsIn(path, project.peek(path)).flatMap((document, index, all) => {
      const source = fileSource(sourceName(file, index, all.length), file, document);
      const expressions = ON_PROFILE.flatMap((key) => environment.getList(key, [source]));
      const own = expressions.map(({ value }) => value).join(' | ');
      const ofFile = stem.slice(name.length + 1);
      const profile = own && ofFile ? `${ofFile} & (${own})` : own || ofFile;
      return profile && !active.has(source.name) ? [{ source, profile }] : [];
    });
  });
}

export const sourceName = (file: string, index: number, documents: number): string =>
  documents > 1 ? `${file} (document ${index + 1})` : file;

/** Start-up does not use these documents, so a syntax error in one is not reported. */
function documentsIn(path: string, text: string): ReturnType<typeof parseProperties> {
  try {
    return parserFor(path)(text);
  } catch (error) {
    if (error instanceof MalformedResourceError) return [];
    throw error;
  }
}
