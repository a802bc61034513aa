// The built-in conditions that look at properties, profiles and the class path.
import { list } from '../../../model/index.js';
import { packageNameOf } from '../../../source/index.js';
import type { Context } from '../context.js';
import { UnresolvedPlaceholder } from '../environment/placeholders.js';
import { MalformedProfileError, profileChange } from '../environment/profiles.js';
import type { Annotation } from '../metadata/annotations.js';
import { UnknownValue } from '../user-code/runtime.js';
import { allOf, answer, unknownAnswer, type Answer } from './condition.js';
import { propertyFacts } from './facts.js';

export function onProperty(context: Context, annotation: Annotation): Answer {
  const prefix = (annotation.text('prefix') ?? '').trim().replace(/([^.])$/, '$1.');
  const names = [...annotation.texts('name'), ...annotation.texts('value')];
  if (names.length === 0) {
    context.report({
      code: 'invalid-definition',
      key: ['no-property-name'],
      severity: 'error',
      message: '@ConditionalOnProperty names no property.',
      help: 'Give it a name.',
      location: annotation.location,
    });
  }
  return allOf(names.map((name) => checkProperty(context, annotation, prefix + name)));
}

function checkProperty(context: Context, annotation: Annotation, key: string): Answer {
  const { environment } = context;
  let property;
  try {
    property = environment.getProperty(key);
  } catch (error) {
    if (!(error instanceof UnresolvedPlaceholder)) throw error;
    context.report(environment.problemFor(error, `The property ${key}`, annotation.root.location));
    return unknownAnswer({ reason: 'threw', message: `${key} cannot be resolved` });
  }
  const wanted = String(annotation.attributes.havingValue ?? '');
  const accepts = (value: string): boolean =>
    wanted === '' ? value.toLowerCase() !== 'false' : value.toLowerCase() === wanted.toLowerCase();
  const seen = environment.peek(key);
  const answerWithFacts = (matches: boolean, evidence: string): Answer => {
    const example = wanted || (seen || /enabled$/.test(key) ? 'true' : undefined);
    const turning = [wanted || 'true', 'false', 'true'].find((value) => accepts(value) !== matches);
    environment.noteSwitch(key, turning === undefined ? [] : [turning], annotation.root.location);
    const requirement = {
      key,
      seen,
      example,
      turns: (value: string) => accepts(value) !== matches,
    };
    return answer(matches, evidence, (outcome) => propertyFacts(context, requirement, outcome));
  };
  if (!property) {
    if (environment.gap) {
      return unknownAnswer(environment.gap, `${key} is not set in any file that was read`);
    }
    const matchIfMissing = annotation.flag('matchIfMissing') === true;
    return answerWithFacts(
      matchIfMissing,
      `${key} is not set${matchIfMissing ? ', and matchIfMissing is true' : ''}`,
    );
  }
  if (property.unknown) return unknownAnswer(property.unknown);
  const { location, source, shown } = property;
  const found = `${key} is '${shown}' (${location ? `${location.file}:${location.line}` : source})`;
  return answerWithFacts(accepts(property.value), found);
}

/** If a class or method has several `@Profile`s, Spring needs only one expression to match. */
export function onProfile(context: Context, annotations: Annotation[]): Answer {
  const { environment } = context;
  const active = environment.activeProfiles;
  const evidence =
    active.length > 0
      ? `the active ${active.length === 1 ? 'profile is' : 'profiles are'} ${list(active)}`
      : `no profile is active, so ${list(environment.defaultProfiles)} applies`;
  try {
    const expressions = annotations.flatMap((each) => each.texts('value'));
    const matches = environment.acceptsProfiles(expressions);
    const unknown = annotations.map((each) => each.unknown).find(Boolean);
    if (environment.profileGap) return unknownAnswer(environment.profileGap, evidence);
    if (matches) return answer(true, evidence);
    if (unknown) return unknownAnswer(unknown, evidence);
    const { location } = environment.peek('spring.profiles.active') ?? {};
    return answer(false, evidence, () => [
      { kind: 'profile', message: evidence, location, ...profileChange(expressions, active) },
    ]);
  } catch (error) {
    if (!(error instanceof MalformedProfileError)) throw error;
    context.reportMalformedProfile(error, annotations[0]?.location);
    return unknownAnswer({ reason: 'threw', message: 'the profile expression is malformed' });
  }
}

export function onClass(context: Context, annotation: Annotation): Answer {
  const wanted = annotation.is('ConditionalOnClass');
  return allOf(
    annotation.list('value').map((reference) => {
      const isName = typeof reference === 'string';
      const name = isName ? reference : context.classes.nameOf(reference);
      const present = isName ? isPresent(context, reference) : true;
      if (present instanceof UnknownValue) {
        return unknownAnswer(present.cause, `${name} cannot be inspected`);
      }
      const evidence = `${name} is ${present ? '' : 'not '}on the class path`;
      const owner = packageNameOf(name.replace(/#.*/s, ''));
      const fix = present
        ? `remove ${owner} from "dependencies"`
        : `add a version of ${owner} that has it to "dependencies"`;
      const isPackageMissing = !present && owner === name;
      return onClassPath(
        present === wanted,
        evidence,
        isPackageMissing ? `add ${owner} to "dependencies"` : fix,
      );
    }),
  );
}

function onClassPath(matches: boolean, message: string, fix: string): Answer {
  return answer(matches, message, () => (matches ? [] : [{ kind: 'class-path', message, fix }]));
}

function isPresent({ classPath, classes }: Context, name: string): boolean | UnknownValue {
  const [path = '', exported] = name.split('#');
  const hasPackage = classPath.hasPackage(packageNameOf(path));
  if (hasPackage && exported === undefined && path === packageNameOf(path)) return true;
  const file = exported === undefined ? classPath.findInPackage(path) : classPath.findSource(path);
  if (file instanceof UnknownValue) return file;
  if (file === undefined) {
    if (classPath.isModelled(path)) {
      return new UnknownValue({
        reason: 'unsupported',
        message: `the exports of ${path} are not read`,
      });
    }
    // A package that is not installed may depend on this one.
    return classPath.gap && !hasPackage ? new UnknownValue(classPath.gap) : false;
  }
  return exported === undefined || classes.exports(file, exported);
}

export function onResource(context: Context, annotation: Annotation): Answer {
  const { classPath, environment } = context;
  return allOf(
    annotation.texts('value').map((written) => {
      const location = environment.resolveLeniently(written);
      const [found] = classPath.findLocation(location);
      if (found) return answer(true, `${context.project.relative(found.path)} exists`);
      const shown = context.project.secrets.maskIn(location);
      const evidence = `there is no ${shown}`;
      return classPath.gap
        ? unknownAnswer(classPath.gap, evidence)
        : onClassPath(false, evidence, `add the resource ${shown}`);
    }),
  );
}
