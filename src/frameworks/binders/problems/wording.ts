// Words a fault as a problem, without regard to whether start-up hits it.
import { count, cycleKey, list } from '../../../model/index.js';
import type { RelatedPlace } from '../../../model/index.js';
import type { Context } from '../context.js';
import type { Defect, Fault } from '../faults.js';
import type { Frame, Point, Request } from '../graph.js';
import { diagnose } from './diagnosis.js';

export type Wording = Defect & { related: RelatedPlace[] };

/** A token with the name and tags that are asked for, such as `Vehicle named city`. */
export function describePoint(context: Context, { token, name, tags, erased }: Point): string {
  const details = [
    ...(name === undefined ? [] : [`named ${context.nameOf(name)}`]),
    ...[...(tags ?? [])].map(
      ([key, value]) => `tagged ${context.nameOf(key)}=${context.nameOf(value)}`,
    ),
  ];
  return [erased ? erased.text || 'an untyped value' : context.nameOf(token), ...details].join(' ');
}

/** Such as `Report needs Ledger (constructor parameter ledger)`. */
function describeRequest(context: Context, { consumer, point }: Request): string {
  const wanted = describePoint(context, point);
  return consumer
    ? `${context.labelOf(consumer.binding)} needs ${wanted} (${point.via})`
    : `${point.via} asks for ${wanted}`;
}

/** One line for each step from the first request to the binding that has the fault. */
function describePath(context: Context, path: Frame[]): RelatedPlace[] {
  return path.flatMap(({ binding, request: { consumer, point } }): RelatedPlace[] => {
    const name = context.labelOf(binding);
    if (point.via === '') return [];
    const message = consumer
      ? `${context.labelOf(consumer.binding)} needs ${name}`
      : `${point.via} asks for ${name}`;
    return [{ message, location: point.location }];
  });
}

export function wordingOf(context: Context, fault: Fault): Wording {
  const path = describePath(context, fault.path);
  if (fault.kind === 'defect') return { ...fault.defect, related: path };
  if (fault.kind === 'cycle') return cycle(context, fault);
  const { request } = fault;
  const { location, token } = request.point;
  const subject = describeRequest(context, request);
  const name = describePoint(context, request.point);
  const consumer = request.consumer ? context.nameOf(request.consumer.binding.token) : '';
  if (fault.kind === 'asynchronous') {
    const origin = fault.path.at(-1)?.binding;
    const source = origin ? context.labelOf(origin) : name;
    return {
      code: 'asynchronous-dependency',
      key: ['promise', name, source],
      message: `${subject}, but ${source} yields a promise.`,
      help: 'Await getAsync() instead, or make that binding synchronous.',
      location,
      related: [
        ...path.slice(1),
        { message: `${source} yields a promise`, location: origin?.added.location },
      ],
    };
  }
  if (fault.kind === 'ambiguous') {
    const bindings = fault.selection.matches.map(({ binding }) => binding);
    const types = list(bindings.map((binding) => context.typeOf(binding)));
    return {
      code: 'ambiguous-dependency',
      key: ['several', name],
      message: `${subject}, but ${count(bindings.length, context.words.noun)} match: ${types}.`,
      help: 'Remove one, replace it with rebind(), or tell them apart with constraints such as names.',
      location,
      related: [
        ...path,
        ...bindings.map((binding) => ({
          message: `${context.typeOf(binding)} is bound in ${context.ownerName(binding)}`,
          location: binding.added.location,
        })),
      ],
    };
  }
  if (token === undefined && !request.point.erased) {
    return {
      code: 'undefined-dependency',
      codeIfLatent: 'missing-dependency',
      key: ['undefined', consumer],
      message: request.consumer
        ? `The token of ${context.labelOf(request.consumer.binding)}'s ${request.point.via} is undefined.`
        : `The token that ${request.point.via} asks for is undefined.`,
      help: 'Check the name of the token, and that it is defined before this code runs.',
      ifUndefined: 'the container cannot provide it',
      location,
      related: path,
    };
  }
  const { finding, related, ...advice } = diagnose(context, request, fault.selection);
  return {
    code: 'missing-dependency',
    key: request.point.erased ? ['erased', consumer, name] : ['not-bound', name],
    message: `${subject}, but ${finding}.`,
    ...advice,
    location,
    related: [...path, ...related],
  };
}

function cycle(
  context: Context,
  { path, binding, request }: Extract<Fault, { kind: 'cycle' }>,
): Wording {
  // The path may go round the cycle several times.
  const start = path.findIndex((frame) => frame.binding === binding);
  const again = path.findIndex((frame, index) => index > start && frame.binding === binding);
  const members = path.slice(start, again < 0 ? undefined : again);
  const links = members.map((frame, index) => {
    const { via, location } = (path[start + index + 1]?.request ?? request).point;
    return { from: context.labelOf(frame.binding), via, location };
  });
  const names = links.map(({ from }) => from);
  return {
    code: 'circular-dependency',
    key: cycleKey(links),
    message:
      names.length > 1
        ? `${list(names)} need each other in a cycle.`
        : `${list(names)} needs itself.`,
    help: context.loader.binder.cycleHelp,
    location: request.point.location,
    ring: links,
    related: describePath(context, path.slice(0, start + 1)),
  };
}
