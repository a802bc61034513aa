// Describes the environment variables behind a branch. The application is loaded a second time with
// its variables unknown, and each branch's unknown then records which variables its test reads.
import { isPrimitive, type Value } from '../../evaluator/index.js';
import { describeUse, distinctValues, looksSecret, mask, shellWord } from '../../model/index.js';
import type {
  AbsentBean,
  ConditionFact,
  ConditionOutcome,
  PropertyUse,
  Switch,
  UnknownCause,
} from '../../model/index.js';
import type { ProgramLoader } from './program-loader.js';

export interface Influence {
  variables: PropertyUse[];
  conditions: ConditionOutcome[];
  absentBeans: AbsentBean[];
  switches: Switch[];
}

/** Collects the variables that affect a graph. */
export class AffectingVariables {
  private readonly uses = new Map<string, PropertyUse>();
  private readonly found: Switch[] = [];

  /** `reloaded` is the run in which the variables are unknown. */
  constructor(
    private readonly actual: ProgramLoader,
    private readonly reloaded: ProgramLoader,
  ) {}

  get summary(): Pick<Influence, 'variables' | 'switches'> {
    return { variables: [...this.uses.values()], switches: distinctValues(this.found) };
  }

  /** The present values of the variables that a branch reads, and how to change each. */
  explain({ variables = [] }: UnknownCause): Pick<ConditionOutcome, 'evidence' | 'facts'> {
    const facts = variables.map((key): ConditionFact => ({
      kind: 'variable',
      key,
      message: describeUse(this.use(key)),
      fix: `--env ${shellWord(`${key}=${onlyOne(this.alternativesTo(key))}`)}`,
      isFlag: true,
    }));
    return { evidence: facts.map(({ message }) => message).join(' and '), facts };
  }

  addSwitches({ variables = [], location }: UnknownCause): void {
    const together = variables.length > 1 ? variables : undefined;
    for (const name of variables) {
      const values = this.alternativesTo(name);
      this.found.push({ kind: 'variable', name, values, together, location });
    }
  }

  private alternativesTo(key: string): string[] {
    return otherValues(this.use(key), this.reloaded.comparedValues.get(key));
  }

  private use(key: string): PropertyUse {
    const use = this.uses.get(key) ?? useOf(this.actual, key);
    this.uses.set(key, use);
    return use;
  }
}

/** The values of a variable that are worth trying, given those that the code compares it with. */
function otherValues({ key, value }: PropertyUse, compared = new Set<string>()): string[] {
  const named = looksSecret(key) ? [] : [...compared];
  // A variable that is only tested, or is read by a library, is probably a flag.
  const flags = named.length > 0 ? [] : ['true', 'false'];
  return [...new Set([...named, ...flags, ''])].filter((each) => each !== (value ?? ''));
}

const onlyOne = (values: string[]): string => (values.length === 1 ? values.join() : '…');

function useOf({ evaluator, project }: ProgramLoader, key: string): PropertyUse {
  const value: Value = evaluator.environment.getOwn(key)?.value;
  if (value === undefined || !isPrimitive(value)) return { key };
  const source =
    project.host.variables.get(key) === value ? 'environment variable' : 'set while loading';
  return { key, value: mask(String(value), looksSecret(key)), source };
}
