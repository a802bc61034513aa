import { cycleKey, type CycleLink } from '../../../model/index.js';
import type { Context } from '../context.js';
import { ClassMetadata } from '../metadata/class-metadata.js';
import { sortByRank } from '../ordering.js';
import { runTask, subtask, type Task } from '../task.js';

/** An ordering constraint: a class must come after `earlier`. Either class may declare it. */
interface Constraint {
  earlier: ClassMetadata;
  link: CycleLink;
}

/**
 * Sorts by qualified name, then by `@AutoConfigureOrder`, and finally applies the
 * `@AutoConfigureBefore` and `@AutoConfigureAfter` constraints.
 */
export function sortAutoConfigurations(context: Context, types: ClassMetadata[]): ClassMetadata[] {
  const byName = types.toSorted((a, b) => Number(a.name > b.name) - Number(a.name < b.name));
  const byOrder = sortByRank(byName, ({ annotations }) => ({
    order: annotations.find('AutoConfigureOrder')?.number('value') ?? 0,
  }));
  const constraints = collectConstraints(context, byOrder);
  const sorted = new Set<ClassMetadata>();
  const path: { type: ClassMetadata; link?: CycleLink }[] = [];

  function* place(type: ClassMetadata): Task<void> {
    if (sorted.has(type)) return;
    const entry: (typeof path)[number] = { type };
    path.push(entry);
    for (const { earlier, link } of constraints.get(type) ?? []) {
      entry.link = link;
      const start = path.findIndex((each) => each.type === earlier);
      if (start < 0) yield* subtask(place(earlier));
      else {
        reportCycle(
          context,
          path.slice(start).flatMap((each) => each.link ?? []),
        );
      }
    }
    path.pop();
    sorted.add(type);
  }

  for (const type of [...byOrder, ...constraints.keys()]) runTask(place(type));
  const wanted = new Set(types);
  return [...sorted].filter((type) => wanted.has(type));
}

/**
 * Also follows constraints through classes that are referenced but not imported: if A is after B
 * and B is after C, then A is after C even when B is not imported.
 */
function collectConstraints(
  context: Context,
  types: ClassMetadata[],
): Map<ClassMetadata, Constraint[]> {
  const all = new Set(types);
  const own = new Map<ClassMetadata, Constraint[]>();
  const imposed = new Map<ClassMetadata, Constraint[]>();
  for (const type of all) {
    const unknown = type.annotations.unknownIn('AutoConfigureOrder');
    if (unknown) {
      context.reportUnknown(
        ['auto-configure-order', type.simpleName],
        `The order of ${type.simpleName} is unknown.`,
        unknown,
      );
    }
    for (const name of ['AutoConfigureAfter', 'AutoConfigureBefore'] as const) {
      for (const annotation of type.annotations.all(name)) {
        for (const other of annotation.list('value').map((each) => context.classes.resolve(each))) {
          if (!(other instanceof ClassMetadata)) continue;
          all.add(other);
          const isAfter = name === 'AutoConfigureAfter';
          const [later, earlier] = isAfter ? [type, other] : [other, type];
          const via = isAfter
            ? 'asks to come after'
            : `is asked by ${type.simpleName} to come after`;
          const constraint = {
            earlier,
            link: { from: later.simpleName, via, location: annotation.location },
          };
          const constraints = isAfter ? own : imposed;
          constraints.set(later, [...(constraints.get(later) ?? []), constraint]);
        }
      }
    }
  }
  return new Map(
    [...all].map((type) => [type, [...(own.get(type) ?? []), ...(imposed.get(type) ?? [])]]),
  );
}

function reportCycle(context: Context, cycle: CycleLink[]): void {
  context.report({
    code: 'ordering-cycle',
    key: cycleKey(cycle),
    severity: 'error',
    message: 'The ordering constraints of these auto-configurations form a cycle.',
    help: 'Remove one of the before or after constraints.',
    location: cycle.at(-1)?.location,
    ring: cycle,
  });
}
