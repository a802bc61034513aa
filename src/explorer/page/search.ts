import type { Item, ItemKind } from '../data.js';
import type { Model } from './model.js';

const SEARCHED: ItemKind[] = ['bean', 'module', 'absent', 'library'];

/** Ranks exact names first, then prefixes, then parts of the name, then of a type or an alias. */
export function search(model: Model, text: string): Item[] {
  const wanted = text.trim().toLowerCase();
  const ranks: Item[][] = [[], [], [], []];
  for (const item of SEARCHED.flatMap((kind) => model.ofKind(kind))) {
    const name = item.name.toLowerCase();
    const tests = [
      name === wanted,
      name.startsWith(wanted),
      name.includes(wanted),
      item.terms?.some((term) => term.toLowerCase().includes(wanted)),
    ];
    ranks[tests.indexOf(true)]?.push(item);
  }
  return ranks.flat();
}
