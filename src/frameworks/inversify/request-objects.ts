// The objects that describe a request to the program's own constraints and functions.
import { ObjectValue } from '../../evaluator/index.js';
import type { Evaluator, Key, Property, Value } from '../../evaluator/index.js';
import { Reach, type Frame, type Point } from '../binders/graph.js';
import { functionsOf, plainFunction } from '../binders/natives.js';

const UNMODELLED = {
  reason: 'unsupported',
  message: 'beanscope does not follow this part of a request',
} as const;

/** An object whose properties are computed when they are read. Any other property is unknown. */
class ComputedObject extends ObjectValue {
  constructor(
    prototype: ObjectValue,
    private readonly members: Record<string, () => Value>,
    private readonly onRead: (key: Key) => void,
  ) {
    super(prototype.heap, prototype);
    this.unknownProperties = UNMODELLED;
  }

  override getOwn(key: Key): Property | undefined {
    this.onRead(key);
    const member =
      typeof key === 'string' && Object.hasOwn(this.members, key) ? this.members[key] : undefined;
    return member ? { value: member(), enumerable: true } : super.getOwn(key);
  }
}

/** What a consumer is, as opposed to how it was asked for. */
const IDENTITY_KEYS: Key[] = ['serviceIdentifier', 'bindings'];

export class RequestObjects {
  /** How much of the request has been read so far. */
  reach = Reach.Nothing;

  constructor(
    private readonly evaluator: Evaluator,
    private readonly isLegacy: boolean,
  ) {}

  of(frame: Frame, depth = 0): Value {
    const members = this.isLegacy
      ? this.legacyRequest(frame, depth)
      : this.constraints(frame, depth);
    return this.computed(members, (key) => {
      const isNear = depth === 0 || (depth === 1 && IDENTITY_KEYS.includes(key));
      this.reach = Math.max(this.reach, isNear ? Reach.Point : Reach.Ancestors);
    });
  }

  computed(members: Record<string, () => Value>, onRead: (key: Key) => void = () => {}): Value {
    return this.evaluator.adopt((prototype) => new ComputedObject(prototype, members, onRead));
  }

  private constraints(
    { request: { point, consumer } }: Frame,
    depth: number,
  ): Record<string, () => Value> {
    const { evaluator } = this;
    return {
      serviceIdentifier: () => point.token,
      name: () => point.name,
      tags: () =>
        evaluator.collection(
          'Map',
          [...(point.tags ?? [])].map((pair) => evaluator.array(pair)),
        ),
      getAncestor: () =>
        plainFunction(evaluator, 'getAncestor', () => consumer && this.of(consumer, depth + 1)),
    };
  }

  private legacyRequest({ request, binding }: Frame, depth: number): Record<string, () => Value> {
    const { point, consumer, container } = request;
    const described = (): Value =>
      this.computed({
        serviceIdentifier: () => binding.token,
        implementationType: () => (binding.form === 'class' ? binding.target : null),
      });
    return {
      serviceIdentifier: () => point.token,
      parentRequest: () => (consumer ? this.of(consumer, depth + 1) : null),
      parentContext: () => this.computed({ container: () => container.object }),
      bindings: () => this.evaluator.array([described()]),
      target: () => this.target(point),
    };
  }

  private target({ token, name, tags: given, multiple = false, optional = false }: Point): Value {
    const { evaluator } = this;
    const custom = [...(given ?? [])];
    const tags = new Map<Value, Value>(name === undefined ? custom : [...custom, ['named', name]]);
    const asTag = ([key, value]: Value[]): Value =>
      evaluator.object(Object.entries({ key, value }));
    const methods = functionsOf(evaluator, {
      isNamed: () => name !== undefined,
      isTagged: () => custom.length > 0,
      isArray: () => multiple,
      isOptional: () => optional,
      hasTag: (key) => tags.has(key),
      getNamedTag: () => (name === undefined ? null : asTag(['named', name])),
      getCustomTags: () => evaluator.array(custom.map(asTag)),
      matchesNamedTag: (wanted) => name === wanted,
      matchesTag: (key) =>
        plainFunction(evaluator, '', (value) => tags.has(key) && tags.get(key) === value),
    });
    const members = Object.entries(methods).map(([key, method]) => [key, (): Value => method]);
    return this.computed({ ...Object.fromEntries(members), serviceIdentifier: () => token });
  }
}
