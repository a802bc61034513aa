import { rootCause } from '../../model/index.js';
import type { Location, UnknownCause, UnknownReason } from '../../model/index.js';
import type { Project } from '../../source/project.js';
import { excerpt } from '../../source/syntax.js';
import type ts from '../../source/typescript.cjs';
import { alternativesOf, Unknown, variablesOf } from '../values/index.js';

/** Where evaluation is in the source. Unknowns and exceptions take their location from it. */
export class Cursor {
  /** The latest call, or other operation that can fail. */
  node: ts.Node | undefined;
  /** The latest call in the project's own code. */
  projectNode: ts.Node | undefined;
  private readonly branches = new Map<ts.Node, UnknownCause>();

  constructor(private readonly project: Project) {}

  location(node = this.node): Location | undefined {
    return node && this.project.locate(node);
  }

  cause(reason: UnknownReason, message: string, node = this.node): UnknownCause {
    return { reason, message, location: this.location(node) };
  }

  unsupported(what: string, node = this.node): Unknown {
    return new Unknown(this.cause('unsupported', `beanscope does not follow ${what}`, node));
  }

  /** The cause to attach to anything that depends on a branch whose `test` is unknown. */
  branch(test: Unknown, node: ts.Node): UnknownCause {
    const cause = this.branches.get(node) ?? this.describeBranch(node);
    const variables = variablesOf([test, ...alternativesOf(test)]);
    return { ...cause, variables, cause: rootCause(test.cause) };
  }

  private describeBranch(node: ts.Node): UnknownCause {
    const test = excerpt(node);
    const cause = { ...this.cause('branch', `\`${test}\` could go either way`, node), test };
    this.branches.set(node, cause);
    return cause;
  }
}
