import type { Location } from '../../../model/index.js';
import { inheritedBindings, substitute, type Type } from '../../../source/index.js';
import type { AnnotationName } from '../metadata/annotation-types.js';
import type { Annotation, Annotations } from '../metadata/annotations.js';
import type { AnnotatedSlot, ClassMetadata, Field, Method } from '../metadata/class-metadata.js';

export interface InjectionPoint {
  /** The name of the parameter or field, which breaks a tie. */
  name: string;
  /** Such as `constructor parameter animals`. */
  via: string;
  location: Location;
  type: Type | undefined;
  optional: boolean;
  rest: boolean;
  /** A constructor or `@Bean` method takes an empty collection where no bean fits. */
  mayBeEmpty: boolean;
  find(annotation: AnnotationName): Annotation | undefined;
}

/** A field to assign or a method to call. */
export interface Injection {
  member: Field | Method;
  annotation: AnnotationName;
  points: InjectionPoint[];
  /** A method that is not required is not called unless all its arguments are there. */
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

/** All `@Resource` members, then all others: each time base class first, fields before methods. */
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
