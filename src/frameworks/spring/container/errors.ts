import type { BeanRequest, Location, Problem } from '../../../model/index.js';
import type { Project } from '../../../source/index.js';
import type { ContainerError } from '../user-code/runtime.js';
import { framesOf } from './stack.js';

/** The application failed to start. If its own code threw, `cause` is the thrown value. */
export class StartUpError extends Error {
  override name = 'StartUpError';
  readonly problem: Problem;
  /** The beans that were being created, outermost first. */
  readonly chain: BeanRequest[];
  /** The stack of `cause`, without Node's frames and the container's. */
  readonly frames: { name?: string; location: Location }[];
  /** The absolute path that all locations are relative to. */
  readonly root: string;

  constructor(project: Project, { problem, chain = [], cause }: ContainerError) {
    const names = chain.map(({ name }) => name).join(' → ');
    super(names ? `${problem.message} (while creating ${names})` : problem.message, { cause });
    this.problem = problem;
    this.chain = chain;
    this.frames = framesOf(project, cause);
    this.root = project.base;
  }
}
