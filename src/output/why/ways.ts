import chalk from 'chalk';
import { count } from '../../model/index.js';
import type { Ways } from '../../queries/why.js';
import { chainRows, rows, treeRows, type View } from '../layout.js';

const CHAIN_ENDS = 8;
const MOST_COUNTED = 1_000_000;

export function countOtherChains({ otherChains, mayHaveMoreChains }: Ways): string {
  if (otherChains > MOST_COUNTED) return 'over a million other chains';
  return `${mayHaveMoreChains ? 'at least ' : ''}${count(otherChains, 'other chain')}`;
}

export function renderWays(ways: Ways, view: View): string[] {
  const { chain, otherChains, allChains } = ways;
  if (allChains) {
    const lines = allChains.map(({ depth, label, repeated, location }) => ({
      depth,
      text: repeated ? `${label} ${chalk.dim('(continues as above)')}` : label,
      location,
    }));
    return rows(treeRows(lines), view);
  }
  const hidden = chain.length - 2 * CHAIN_ENDS;
  const gap = { label: chalk.dim(`… ${hidden} more links, which --verbose shows`) };
  const links =
    view.verbose || hidden < 2
      ? chain
      : [...chain.slice(0, CHAIN_ENDS), gap, ...chain.slice(-CHAIN_ENDS)];
  const amount = countOtherChains(ways);
  const others = otherChains > 0 ? [{ text: chalk.dim(`and ${amount}, which --all shows`) }] : [];
  return rows([...chainRows(links), ...others], view);
}
