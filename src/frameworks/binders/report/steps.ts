// Turns what start-up did to its containers into the report's steps.
import type { Step } from '../../../model/index.js';
import type { Event } from '../containers.js';
import type { Context } from '../context.js';
import type { Binding } from '../graph.js';
import { describePoint } from '../problems/wording.js';
import type { Description } from './description.js';

/** The index of the step for a fact or a request. */
export type StepIndex = ReadonlyMap<unknown, number>;

export function recordSteps(context: Context, ids: Description): StepIndex {
  const { trace, containers } = context;
  const index = new Map<unknown, number>();
  const steps = new Map<Event | undefined, Step | undefined>();
  const created = new Set<Binding>();
  const open: Step[] = [];
  for (const event of containers.events) {
    const { fact, kind } = event;
    const parent = steps.get(event.parent);
    // What only may be asked for, and a second instance of a class, would bury the other steps.
    const isResolution = kind === 'request' || kind === 'create';
    const isRepeat = kind === 'create' && created.has(event.binding);
    if (!fact.holds || (isResolution && fact.uncertainty) || isRepeat) {
      steps.set(event, parent);
      continue;
    }
    if (kind === 'create') created.add(event.binding);
    while (open.length > 0 && open.at(-1) !== parent) trace.end(open.pop() as Step);
    const step = begin(context, ids, event);
    open.push(step);
    steps.set(event, step);
    index.set(kind === 'request' ? event.request : fact, step.index);
  }
  if (open[0]) trace.end(open[0]);
  return index;
}

function begin(context: Context, ids: Description, event: Event): Step {
  const { trace, words } = context;
  const { location } = event.fact;
  const binding = { location, phase: 'binding' } as const;
  switch (event.kind) {
    case 'container': {
      const { container } = event;
      const what = container.parent
        ? `the child container ${context.containerName(container)}`
        : 'the container';
      return trace.begin('container', `create ${what}`, {
        ...binding,
        subject: ids.containerId(container),
      });
    }
    case 'load': {
      const subject = ids.moduleId(event.module);
      return trace.begin('module', `load ${context.moduleName(event.module)}`, {
        ...binding,
        subject,
      });
    }
    case 'request': {
      const { point } = event.request;
      const message = `${point.via} asks for ${describePoint(context, point)}`;
      return trace.begin('resolve', message, { location: point.location, phase: 'resolution' });
    }
    case 'create': {
      const details = {
        location: context.declarationOf(event.binding),
        subject: ids.idOf(event.binding),
      };
      return trace.begin('create', `create ${context.labelOf(event.binding)}`, {
        ...details,
        phase: 'resolution',
      });
    }
    default: {
      const bean = ids.idOf(event.binding);
      const isAdded = event.kind === 'bind';
      const message = `${isAdded ? words.verb : 'remove'} ${context.labelOf(event.binding)}`;
      const step = trace.begin('definition', message, { ...binding, subject: bean });
      step.effects.push({ change: isAdded ? 'added' : 'removed', bean });
      return step;
    }
  }
}
