// The registrars behind `@EnableConfigurationProperties`, `@ConfigurationPropertiesScan` and
// `@AutoConfigurationPackage`.
import { dirname, posix } from 'node:path';
import type { Origin, UnknownCause } from '../../../model/index.js';
import { BeanDefinition } from '../bean-definition.js';
import { absenceFor } from '../conditions/condition-evaluator.js';
import type { Context } from '../context.js';
import type { Annotation } from '../metadata/annotations.js';
import { ClassMetadata } from '../metadata/class-metadata.js';
import { prefixOf } from '../properties/binding.js';
import type { ComponentScanner } from './component-scan.js';
import { linkTo } from './configuration-class.js';
import { foldersOf } from './scan-request.js';

interface Use {
  annotation: Annotation;
  importingClass: ClassMetadata;
  origin: Origin;
}

export function runBuiltInRegistrar(context: Context, scanner: ComponentScanner, use: Use): void {
  const { annotation, importingClass } = use;
  const { path, unknown, location } = annotation;
  if (annotation.is('AutoConfigurationPackage')) {
    context.autoConfigurationPackages.add(
      posix.relative(context.project.root, dirname(importingClass.file)),
    );
    return;
  }
  context.bindsProperties = true;
  if (unknown) {
    context.reportGap(
      ['properties', path],
      `Some classes that ${path} registers are unknown.`,
      unknown,
      location,
    );
  }
  if (annotation.is('EnableConfigurationProperties')) enable(context, use);
  else scan(context, scanner, use);
}

function enable(context: Context, use: Use): void {
  const { classes } = context;
  const { path, location } = use.annotation;
  for (const reference of use.annotation.list('value')) {
    const type = classes.resolve(reference);
    const isClass = type instanceof ClassMetadata;
    if (isClass && type.annotations.has('ConfigurationProperties')) {
      register(context, type, use, undefined);
      continue;
    }
    const name = classes.nameOf(reference);
    context.report({
      code: 'invalid-definition',
      key: ['not-properties', name],
      severity: 'error',
      message: `${path} names ${name}, which has no @ConfigurationProperties.`,
      help: `Add @ConfigurationProperties('prefix') to ${name}.`,
      location,
      unknown: isClass ? type.annotations.unknownDecorator : type?.cause,
    });
  }
}

function scan(context: Context, scanner: ComponentScanner, use: Use): void {
  const { annotation, importingClass } = use;
  const found = foldersOf(context, annotation, importingClass)
    .flatMap((folder) => scanner.classesBelow(folder, annotation))
    .filter(
      ({ annotations, isAbstract }) =>
        annotations.has('ConfigurationProperties') && !annotations.has('Component') && !isAbstract,
    );
  for (const type of found) {
    const { refusal, unknown } = context.conditions.forClass(type);
    if (refusal) {
      context.records.leaveOut(type, nameOf(type), originOf(use, type), absenceFor(refusal));
    } else register(context, type, use, unknown);
  }
}

function register(
  context: Context,
  type: ClassMetadata,
  use: Use,
  unknown: UnknownCause | undefined,
): void {
  const name = nameOf(type);
  if (context.registry.find(name)) return;
  const definition = new BeanDefinition(originOf(use, type), type.location);
  Object.assign(definition, {
    beanClass: type,
    unknown,
    bindsConstructor: type.annotations.has('ConstructorBinding'),
  });
  context.registry.register(name, definition);
}

function nameOf({ annotations, name }: ClassMetadata): string {
  const prefix = prefixOf(annotations.find('ConfigurationProperties'));
  return prefix ? `${prefix}-${name}` : name;
}

const originOf = ({ origin }: Use, type: ClassMetadata): Origin => ({
  ...origin,
  links: [...origin.links, linkTo(type)],
});
