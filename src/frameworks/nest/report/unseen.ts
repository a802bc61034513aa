import type { UnseenEntry } from '../../../model/index.js';
import { oncePerPlace } from '../../loading/warnings.js';
import type { Context } from '../context.js';
import { ALREADY_REPORTED } from '../graph.js';

/** The entries of the modules' lists that are unknown. */
export function unseenEntries({ modules }: Context): UnseenEntry[] {
  const all = modules.flatMap(({ name, gaps }) =>
    gaps.map(({ list, cause, location }) => ({ module: name, list, location, unknown: cause })),
  );
  return oncePerPlace(all.filter(({ unknown }) => unknown !== ALREADY_REPORTED));
}
