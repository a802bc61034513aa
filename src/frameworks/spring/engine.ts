import { isInside } from '../../host/index.js';
import type { Application, Report } from '../../model/index.js';
import type { Project } from '../../source/index.js';
import type { Engine, Root, Settings } from '../shared/engine.js';
import { ClassLoader } from './metadata/class-loader.js';
import { ClassMetadata } from './metadata/class-metadata.js';
import { configurationModeOf } from './parser/candidates.js';
import { analyzeStartUp } from './start-up.js';

const APPLICATION_DECORATORS =
  /SpringBootApplication|SpringBootConfiguration|EnableAutoConfiguration/;
const IMPORTS_VOCABULARY = /['"]beanscope['"]/;

const isApplication = ({ annotations, isAbstract }: ClassMetadata): boolean =>
  !isAbstract &&
  (annotations.has('SpringBootConfiguration') || annotations.has('EnableAutoConfiguration'));

/** A class that starts an application. */
export class SpringRoot implements Root {
  readonly framework = 'spring';
  readonly application: Application;
  readonly project: Project;
  readonly file: string;
  /**
   * Whether decorators and interfaces that the project declares itself, such as its own
   * `Component`, are treated as the vocabulary's.
   */
  readonly readsByName: boolean;

  constructor(
    private readonly classes: ClassLoader,
    private readonly main: ClassMetadata,
    readonly settings: Settings,
    /** Whether the same class loader found other applications too. */
    private readonly sharesLoader: boolean,
  ) {
    const { simpleName: name, file, location } = main;
    this.project = classes.project;
    this.file = file;
    this.readsByName = classes.model.readsByName;
    this.application = { name, entry: `${this.project.relative(file)}#${name}`, location };
  }

  analyze(): Report {
    // Start-up mutates evaluated state, such as static fields, so each root needs its own loader.
    const classes = this.sharesLoader
      ? new ClassLoader(this.project, this.readsByName)
      : this.classes;
    const main = this.sharesLoader ? classes.classIn(this.file, this.main.simpleName) : this.main;
    if (!(main instanceof ClassMetadata)) throw new Error(`${this.main.simpleName} is gone`);
    return analyzeStartUp(classes, main, this.application, this.settings);
  }
}

/**
 * Searches with the real vocabulary first. Only if that finds nothing, searches again with the
 * project's own declarations of the same names treated as the vocabulary.
 */
function firstFound(
  project: Project,
  settings: Settings,
  search: (classes: ClassLoader) => ClassMetadata[],
): Root[] {
  for (const readsByName of [false, true]) {
    const classes = new ClassLoader(project, readsByName);
    const mains = search(classes);
    if (mains.length > 0) {
      return mains.map((main) => new SpringRoot(classes, main, settings, mains.length > 1));
    }
  }
  return [];
}

/** Applications written in Spring's vocabulary. */
export const engine: Engine = {
  expects: 'a class with @SpringBootApplication()',
  hint: IMPORTS_VOCABULARY,

  findRoots(project, settings) {
    const inFiles = (files: string[]): Root[] =>
      files.length === 0
        ? []
        : firstFound(project, settings, (classes) =>
            files
              .flatMap((file) => classes.classesIn(file))
              .filter((type) => type instanceof ClassMetadata)
              .filter(isApplication),
          );
    const files = project.sourceFiles;
    const likely = files.filter((file) => project.mentions(file, APPLICATION_DECORATORS));
    const plain = inFiles(likely);
    if (plain.some(({ file }) => isInside(project.focus, file))) return plain;
    // A composed annotation can hide the decorator, so check every decorated class.
    const usesVocabulary =
      likely.length > 0 || files.some((file) => project.mentions(file, IMPORTS_VOCABULARY));
    return usesVocabulary ? inFiles(files.filter((file) => project.mentions(file, /@/))) : plain;
  },

  rootAt(project, settings, file, name) {
    const [application] = firstFound(project, settings, (classes) => {
      const type = classes.classIn(file, name);
      return type instanceof ClassMetadata && configurationModeOf(type).mode ? [type] : [];
    });
    return application;
  },
};
