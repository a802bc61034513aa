import type { Location } from '../../../model/index.js';
import { inheritedBindings, substitute, type Type } from '../../../source/index.js';
import type { AnnotationName } from '../metadata/annotation-types.js';
import type { Annotation, Annotations } from '../metadata/annotations.js';
import type { AnnotatedSlot, ClassMetadata, Field, Method } from '../metadata/class-metadata.js';

export interface InjectionPoint {
  /** The name of the parameter or field. If several beans match, the one with this name wins. */
  name: string;
  /** Such as `constructor parameter animals`. */
  via: string;
  location: Location;
  type: Type | undefined;
  optional: boolean;
  rest: boolean;
  /**
   * Whether to inject an empty collection if no bean matches. True for the parameters of
   * constructors and `@Bean` methods.
   */
  mayBeEmpty: boolean;
  find(annotation: AnnotationName): Annotation | undefined;
}

/** A field to assign or a method to call. */
export interface Injection {
  member: Field | Method;
  annotation: AnnotationName;
  points: InjectionPoint[];
  /** False for `@Autowired({ required: false })`: skip the method if an argument is missing. */
  required: boolean;
}

function pointOf(
  slot: AnnotatedSlot,
  via: string,
  owner: Type,
  outer?: Annotations,
): InjectionPoint {
  const { name, location, rest, annotations } = slot;
  const find = (wanted: AnnotationName): Annotation | undefined =>
    annotations.find(wanted) ?? outer?.find(wanted);
  const type = slot.type && substitute(slot.type, inheritedBindings(owner));
  const optional = slot.optional || find('Autowired')?.flag('required') === false;
  return { name, via, location, type, optional, rest, mayBeEmpty: false, find };
}

export function constructorPoints(type: ClassMetadata): InjectionPoint[] {
  return type.constructorParameters.map((slot) => ({
    ...pointOf(slot, `constructor parameter ${slot.name}`, type.type),
    mayBeEmpty: true,
  }));
}

export function factoryMethodPoints(
  method: Method,
  configuration: ClassMetadata,
): InjectionPoint[] {
  return method.parameters.map((slot) => ({
    ...pointOf(slot, `parameter ${slot.name}`, configuration.type),
    mayBeEmpty: true,
  }));
}

const injections = new WeakMap<ClassMetadata, Injection[]>();

/**
 * Returns the `@Resource` members, then all others. Within each group, base classes come first, and
 * a class's fields come before its methods.
 */
export function injectionsOf(type: ClassMetadata): Injection[] {
  const known = injections.get(type);
  if (known) return known;
  const { lineage } = type;
  const members = lineage.toReversed().flatMap((owner): (Field | Method)[] => {
    const below = lineage.slice(0, lineage.indexOf(owner));
    const isOverridden = ({ key }: Method): boolean =>
      below.some((each) => each.declaresMethod(key));
    return [...owner.fields, ...owner.methods.filter((method) => !isOverridden(method))];
  });
  const annotatedWith = (...names: AnnotationName[]): Injection[] =>
    members.flatMap((member) => {
      const annotation = names.find((name) => member.annotations.has(name));
      if (member.isStatic || !annotation) return [];
      return [{ member, annotation, ...pointsOf(member, type.type) }];
    });
  const all = [...annotatedWith('Resource'), ...annotatedWith('Autowired', 'Value', 'Inject')];
  injections.set(type, all);
  return all;
}

function pointsOf(member: Field | Method, owner: Type): Pick<Injection, 'points' | 'required'> {
  const required = member.annotations.find('Autowired')?.flag('required') !== false;
  if ('slot' in member) {
    return { required, points: [pointOf(member.slot, `field ${member.name}`, owner)] };
  }
  // `@Resource() setMailer(…)` looks for the bean `mailer`.
  const property = member.name.replace(/^set(\p{Lu})/u, (_, first: string) => first.toLowerCase());
  const points = member.parameters.map((slot) => {
    const point = pointOf(
      slot,
      `parameter ${slot.name} of ${member.name}()`,
      owner,
      member.annotations,
    );
    return member.annotations.has('Resource') ? { ...point, name: property } : point;
  });
  return { required, points };
}
