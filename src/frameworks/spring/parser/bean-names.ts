import type { Annotation } from '../metadata/annotations.js';
import type { ClassMetadata, Method } from '../metadata/class-metadata.js';

/** The bean name set in a stereotype, as in `@Service('x')`, even inside a composed annotation. */
function explicitName({ annotations }: ClassMetadata): string | undefined {
  const isStereotype = (annotation: Annotation): boolean =>
    annotation.is('Component') || annotation.carried.some(isStereotype);
  return annotations.merged
    .filter((annotation) => annotation.is('ManagedBean') || isStereotype(annotation))
    .map((annotation) => annotation.text('value'))
    .find(Boolean);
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
