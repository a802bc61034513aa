import { list } from '../../../model/index.js';
import type { Context } from '../context.js';
import type { Annotation } from '../metadata/annotations.js';
import type { ClassMetadata, Method } from '../metadata/class-metadata.js';

/** The bean names set in stereotypes, as in `@Service('x')`, even inside a composed annotation. */
function namesIn(annotations: Annotation[]): string[] {
  const isStereotype = (annotation: Annotation): boolean =>
    annotation.is('Component') || annotation.carried.some(isStereotype);
  return annotations
    .filter((annotation) => annotation.is('ManagedBean') || isStereotype(annotation))
    .flatMap((annotation) => annotation.text('value') || []);
}

const explicitName = ({ annotations }: ClassMetadata): string | undefined =>
  namesIn(annotations.merged)[0];

export function checkStereotypeNames(
  context: Context,
  { annotations, simpleName, location }: ClassMetadata,
): void {
  const names = [...new Set(namesIn(annotations.written))];
  if (names.length < 2) return;
  context.report({
    code: 'invalid-definition',
    key: ['two-names', simpleName],
    severity: 'error',
    message: `The stereotypes on ${simpleName} give it different names: ${list(names)}.`,
    help: 'Keep one of the names.',
    location,
  });
}

/** `UserService` becomes `userService`, but `URLParser` is unchanged. */
function decapitalize(name: string): string {
  return /^\p{Lu}\p{Lu}/u.test(name) ? name : name.charAt(0).toLowerCase() + name.slice(1);
}

export const scannedName = (type: ClassMetadata): string =>
  explicitName(type) ?? decapitalize(type.simpleName);

export const importedName = (type: ClassMetadata): string => explicitName(type) ?? type.name;

/** The bean's name, then its aliases. */
export function beanMethodNames({ annotations, name }: Method): [string, ...string[]] {
  const bean = annotations.find('Bean');
  const [first, ...aliases] = [...(bean?.texts('name') ?? []), ...(bean?.texts('value') ?? [])];
  return [first || name, ...aliases];
}
