import { isInside, type Project } from '../../source/index.js';
import type { FoundApplication, Framework, Settings } from '../shared/engine.js';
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

function found(classes: ClassLoader, main: ClassMetadata, settings: Settings): FoundApplication {
  const { project } = classes;
  const entry = `${project.relative(main.file)}#${main.simpleName}`;
  const application = { name: main.simpleName, entry, location: main.location };
  return {
    framework: 'spring',
    application,
    file: main.file,
    readsByName: classes.model.readsByName,
    analyze: () => analyzeStartUp(classes, main, application, settings),
  };
}

/** The project's own declarations stand for the vocabulary only where the real one finds nothing. */
function firstFound(
  project: Project,
  settings: Settings,
  search: (classes: ClassLoader) => ClassMetadata[],
): FoundApplication[] {
  for (const readsByName of [false, true]) {
    const classes = new ClassLoader(project, settings.variables, readsByName);
    const mains = search(classes);
    if (mains.length > 0) return mains.map((main) => found(classes, main, settings));
  }
  return [];
}

/** Applications written in Spring's vocabulary. */
export const spring: Framework = {
  expects: 'a class with @SpringBootApplication()',

  findApplications(project, settings) {
    const inFiles = (files: string[]): FoundApplication[] =>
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
    // A composed annotation can hide the decorator, so every decorated class gets a look.
    const usesVocabulary =
      likely.length > 0 || files.some((file) => project.mentions(file, IMPORTS_VOCABULARY));
    return usesVocabulary ? inFiles(files.filter((file) => project.mentions(file, /@/))) : plain;
  },

  applicationAt(project, settings, file, name) {
    // Reading a NestJS module would load its whole application, only to find it is none of ours.
    if (project.mentions(file, /['"]@nestjs\//) && !project.mentions(file, IMPORTS_VOCABULARY)) {
      return undefined;
    }
    const [application] = firstFound(project, settings, (classes) => {
      const type = classes.classIn(file, name);
      return type instanceof ClassMetadata && configurationModeOf(type).mode ? [type] : [];
    });
    return application;
  },
};
