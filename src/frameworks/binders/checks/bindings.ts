// Checks every binding as if it were asked for, from its own container and without running anything.
import { alternativesOf, isFullyUnknown, Unknown } from '../../../evaluator/index.js';
import { cyclesThrough, stronglyConnectedComponents } from '../../../model/index.js';
import type { Context } from '../context.js';
import { FAILED, type Fault } from '../faults.js';
import { addEdges, ancestryOf, isAmbiguous, plainPoint, Reach } from '../graph.js';
import type { Binding, Edge, Frame, Point, Request, Selection } from '../graph.js';

interface Link {
  from: Binding;
  to: Binding;
  request: Request;
}

/** Adds each binding's edges. Returns the faults that would show when a binding is first asked for. */
export function checkBindings(context: Context): Fault[] {
  const { evaluator, loader } = context;
  evaluator.asEvaluation(() => loader.dialect.addUnbound?.());
  const check = new BindingCheck(context);
  for (const binding of check.queue) evaluator.asEvaluation(() => check.visit(binding));
  return check.faults();
}

/** A request for a binding as a plain look-up in its own container would make it. */
export function plainFrame(binding: Binding): Frame {
  const point = plainPoint(binding.token, '', binding.added.location);
  return { binding, request: { container: binding.container, point } };
}

/** Whether its constraint refuses every request, as `when(() => isEnabled)` does. */
export function isTurnedOff(binding: Binding): boolean {
  const verdict = binding.constraint?.test(plainFrame(binding).request, binding);
  return verdict !== undefined && verdict.reach === Reach.Nothing && verdict.matches !== true;
}

class BindingCheck {
  /** It grows by the classes that the container would bind on demand. */
  readonly queue: Set<Binding>;
  private readonly found: Fault[] = [];
  private readonly links: Link[] = [];
  /** For each binding, the first link that leads to it. */
  private readonly consumers = new Map<Binding, Link>();

  constructor(private readonly context: Context) {
    this.queue = new Set(context.present);
  }

  visit(binding: Binding): void {
    const { loader, containers } = this.context;
    const frame = plainFrame(binding);
    const points = loader.dialect.pointsOf(frame);
    const exists = binding.instances.some((instance) => containers.presenceOf(instance) === true);
    const isQuiet = isTurnedOff(binding) || (exists && binding.scope === 'singleton');
    if (!Array.isArray(points)) {
      if (!isQuiet) this.found.push({ kind: 'defect', defect: points, path: [frame] });
      return;
    }
    for (const point of points) {
      const { token } = point;
      if (token instanceof Unknown && isFullyUnknown(token)) {
        this.noteUnknown(binding, point, token);
      }
      for (const each of alternativesOf(token)) {
        if (each instanceof Unknown) continue;
        const request = {
          container: binding.container,
          point: { ...point, token: each },
          consumer: frame,
        };
        this.follow(frame, request, isQuiet, token instanceof Unknown ? token : undefined);
      }
    }
  }

  faults(): Fault[] {
    // What a constraint says of a binding's ancestors is known only when its consumers ask for it.
    const isDecided = (fault: Fault): boolean =>
      !('selection' in fault) ||
      fault.selection.reach !== Reach.Ancestors ||
      !fault.path.some(({ binding }) => this.consumers.has(binding));
    const faults = this.found
      .filter(isDecided)
      .filter((fault) => !this.isAliasOfAll(fault))
      .map((fault) => ({ ...fault, path: this.pathTo(fault.path) }));
    return [...faults, ...this.cycles()];
  }

  /** An alias of several bindings is fine for a consumer that wants them all. */
  private isAliasOfAll({ kind, path: [frame] }: Fault): boolean {
    const isAlias = kind === 'ambiguous' && frame?.binding.form === 'alias';
    const request = isAlias && this.consumers.get(frame.binding)?.request;
    const points = request && this.context.loader.dialect.pointsOf({ ...frame, request });
    return Array.isArray(points) && points.some(({ multiple }) => multiple);
  }

  private follow(
    frame: Frame,
    request: Request,
    isQuiet: boolean,
    choice: Unknown | undefined,
  ): void {
    const { binding: from } = frame;
    const selection = this.context.loader.dialect.select(request, true);
    const isMissing = selection.matches.length === 0 && !selection.mayBeEmpty;
    if (isMissing || isAmbiguous(request, selection)) {
      if (isQuiet || choice || this.isFilledElsewhere(from, request, selection)) return;
      this.found.push({
        kind: isMissing ? 'missing' : 'ambiguous',
        request,
        selection,
        path: [frame],
      });
      return;
    }
    addEdges(from, request.point, selection, choice?.cause);
    for (const { binding: to, uncertainty } of selection.matches) {
      this.queue.add(to);
      if (isQuiet || choice || uncertainty || request.point.isDelayed) continue;
      const link = { from, to, request };
      // A cycle through a constraint on ancestors may end after one round.
      if (selection.reach !== Reach.Ancestors) this.links.push(link);
      if (!this.consumers.has(to)) this.consumers.set(to, link);
    }
  }

  /** Whether start-up filled the point, as from a child container, or a request handler's child would. */
  private isFilledElsewhere(from: Binding, { point }: Request, { matches }: Selection): boolean {
    const { containers } = this.context;
    const isThere = ({ to }: Edge): boolean => containers.presenceOf(to) !== false;
    if (matches.length > 0 && from.form !== 'alias') return false;
    if (from.edges.get(point.via)?.some(isThere)) return true;
    return containers.all.some(
      (child) =>
        child.created.uncertainty &&
        [...ancestryOf(child)].slice(1).includes(from.container) &&
        containers.own(child, point.token).length > 0,
    );
  }

  private noteUnknown(binding: Binding, { via, location }: Point, { cause }: Unknown): void {
    const { context } = this;
    if (cause === FAILED || !context.isOwn(location)) return;
    const name = context.nameOf(binding.token);
    const what = via === 'constructor' ? `what ${name} needs` : `the token of ${name}'s ${via}`;
    context.unknowns.push({ key: ['token', name, via], what, cause, location });
  }

  /** Extends a path upwards, to a binding that nothing needs. */
  private pathTo([last]: Frame[]): Frame[] {
    const path: Frame[] = [];
    const seen = new Set<Binding>();
    for (let binding = last?.binding; binding;) {
      seen.add(binding);
      const link = this.consumers.get(binding);
      const isTop = !link || seen.has(link.from);
      path.push(isTop ? plainFrame(binding) : { binding, request: link.request });
      binding = isTop ? undefined : link.from;
    }
    return path.reverse();
  }

  private cycles(): Fault[] {
    return stronglyConnectedComponents(this.links).flatMap((component) =>
      cyclesThrough(component)
        .slice(0, 1)
        .flatMap((cycle): Fault[] => {
          const [first] = cycle;
          const last = cycle.at(-1);
          if (!first || !last) return [];
          const inner = cycle.slice(0, -1).map(({ to, request }) => ({ binding: to, request }));
          return [
            {
              kind: 'cycle',
              binding: first.from,
              request: last.request,
              path: [plainFrame(first.from), ...inner],
            },
          ];
        }),
    );
  }
}
