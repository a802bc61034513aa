// Finds the variable that an import refers to, without running any file.
import { linksOf, WHOLE_MODULE, type ImportLink } from '../../source/links.js';
import type { Run } from '../run/run.js';
import type { Binding, Scope } from '../syntax/scope.js';
import type { ModuleRecord } from './module-record.js';

/** One import or re-export that a name passes through. */
export interface Hop {
  record: ModuleRecord;
  link: ImportLink;
  /** Whether it is an `export *`. */
  isStar: boolean;
}

/** The way from an import to the project file that declares the name. */
export interface Route {
  /** The first is the import itself. */
  hops: Hop[];
  declaring: ModuleRecord;
  /** Absent if the name is only a type. */
  binding: Binding | undefined;
  /** Set if a hop is `import type` or `export type`, which erases the name. */
  isTypeOnly: boolean;
}

interface Candidate extends Hop {
  previous?: Candidate;
}

/** Absent if the name leaves the project's ES modules, as it does for a package, or is not exported. */
export function findRoute(run: Run, record: ModuleRecord, link: ImportLink): Route | undefined {
  // Depth first with its own stack, since a chain of barrels can be thousands long.
  const pending: Candidate[] = [{ record, link, isStar: false }];
  const seen = new Set<string>();
  for (let hop = pending.pop(); hop; hop = pending.pop()) {
    const { name, specifier } = hop.link;
    const target =
      name === WHOLE_MODULE ? undefined : run.modules.projectRecord(specifier, hop.record);
    if (!target || target.isCommonJs || seen.has(`${target.file}#${name}`)) continue;
    seen.add(`${target.file}#${name}`);
    const { exports, imports, stars, assignsExports } = linksOf(target.tree);
    if (assignsExports) continue;
    const exported = exports.get(name);
    const next = typeof exported === 'string' ? imports.get(exported) : exported;
    if (next) {
      pending.push({ record: target, link: next, isStar: false, previous: hop });
    } else if (typeof exported === 'string') {
      const hops = hopsTo(hop);
      const isTypeOnly = hops.some((each) => each.link.typeOnly);
      return { hops, declaring: target, binding: target.scope.bindings.get(exported), isTypeOnly };
    } else if (name !== 'default') {
      for (const star of stars.toReversed()) {
        pending.push({ record: target, link: { ...star, name }, isStar: true, previous: hop });
      }
    }
  }
  return undefined;
}

function hopsTo(last: Candidate): Hop[] {
  const hops: Hop[] = [];
  for (let hop: Candidate | undefined = last; hop; hop = hop.previous) hops.push(hop);
  return hops.reverse();
}

/** The variable behind a name. For an import, that is the one in the project file that exports it. */
export function declarationOf(run: Run, name: string, scope: Scope): Binding | undefined {
  const binding = scope.find(name);
  return binding?.link ? run.modules.routeOf(binding.link, scope.module)?.binding : binding;
}
