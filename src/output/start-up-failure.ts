import chalk from 'chalk';
import { withoutPath, type BeanRequest, type Location, type Problem } from '../model/index.js';
import { chainRows, paragraphs, rows, type View } from './layout.js';
import { renderProblem } from './problems.js';

export interface Failure {
  problem: Problem;
  chain: BeanRequest[];
  frames: { name?: string; location: Location }[];
}

/** Explains why `beans run` failed: the problem, the beans being created, and the stack trace. */
export function renderFailure({ problem, chain, frames }: Failure, view: View): string[] {
  const links = chain.map(({ name, via, location }, index) => ({
    label: index === 0 ? withoutPath(name) : `${withoutPath(name)} ${chalk.dim(`(${via})`)}`,
    location,
  }));
  const stack = frames.map(({ name, location }) => ({
    text: `at ${name ?? 'the top level'}`,
    location,
  }));
  // Avoid repetition: a problem already shows its cycle, and the location of the first frame.
  const showsChain = links.length > 0 && links.length !== problem.ring?.length;
  return paragraphs([
    renderProblem(problem, view),
    showsChain ? ['  While creating:', ...rows(chainRows(links), view, '    ')] : [],
    stack.length > 1 ? ['  Thrown:', ...rows(stack, view, '    ')] : [],
    [`${chalk.red('✗')} The application did not start.`],
  ]);
}
