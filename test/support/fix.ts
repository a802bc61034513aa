import { Fixer } from '../../src/session/fixing/fixer.js';
import { problemsOf } from '../../src/session/fixing/trial.js';
import { Session } from '../../src/session/session.js';

/** Does what `beans check --fix` does, in this process. */
export async function fixProject(root: string, { allowsUnsafe = false, tests = false } = {}) {
  const session = await Session.open(root);
  const analyze = () => session.check({ env: {}, tests });
  const outcome = new Fixer(session.host, { analyze, wanted: problemsOf, allowsUnsafe }).run();
  session.host.rewrite(outcome.files);
  return outcome;
}
