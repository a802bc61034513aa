// Reads the files and documents of inactive profiles, so that a report can show where a key is set.
import { basename } from 'node:path';
import {
  MalformedResourceError,
  parseProperties,
  parseYaml,
  type PropertyDocument,
} from '../../../source/index.js';
import type { Context } from '../context.js';
import { fileSource, type PropertySource } from './property-source.js';

const CONFIG_FOLDERS = ['config/', ''];
export const ON_PROFILE = ['spring.config.activate.on-profile', 'spring.profiles'];

export interface DormantSource {
  source: PropertySource;
  /** The profile expression that would activate it. */
  profile: string;
}

export const parserFor = (path: string): typeof parseProperties =>
  /\.ya?ml$/.test(path)
    ? parseYaml
    : (text): PropertyDocument[] => parseProperties(text).map(withLists);

/** In an application file, `key[]=a,b` is short for `key[0]=a` and `key[1]=b`. */
function withLists(document: PropertyDocument): PropertyDocument {
  const entries = [...document].flatMap(([key, entry]) => {
    if (!key.endsWith('[]')) return [[key, entry] as const];
    const items = entry.value.split(',').map((item) => item.trimStart());
    return items.map(
      (value, index) => [`${key.slice(0, -2)}[${index}]`, { ...entry, value }] as const,
    );
  });
  return new Map(entries);
}

/** `names` are the base names of the application files, such as `application`. */
export function readDormantSources(
  { classPath, project, environment }: Context,
  names: string[],
): DormantSource[] {
  const active = new Set(environment.sources.map((source) => source.name));
  return CONFIG_FOLDERS.flatMap((folder) => classPath.list(folder)).flatMap((path) => {
    const [, stem = ''] = /^(.*)\.(?:properties|ya?ml)$/.exec(basename(path)) ?? [];
    const name = names.find((each) => stem === each || stem.startsWith(`${each}-`));
    if (name === undefined) return [];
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
