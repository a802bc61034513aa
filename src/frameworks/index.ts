// The registry of frameworks. Other layers import nothing else from this folder.
import { nearNames, type Report } from '../model/index.js';
import { inversify } from './inversify/index.js';
import { nest } from './nest/index.js';
import type { Framework, Section } from './shared/framework.js';
import type { Rule } from './shared/rule.js';
import { SHARED_RULES } from './shared/rules.js';
import { spring } from './spring/index.js';
import { tsyringe } from './tsyringe/index.js';

export type { Engine, Root, Settings } from './shared/engine.js';
export type * from './shared/framework.js';
export type { Example, Rule } from './shared/rule.js';

export const FRAMEWORKS: Framework[] = [spring, nest, inversify, tsyringe];

export function frameworkOf({ framework }: Pick<Report, 'framework'>): Framework {
  const found = FRAMEWORKS.find(({ name }) => name === framework);
  if (!found) throw new Error(`no framework is named ${framework}`);
  return found;
}

/** The `explain` section that follows every framework's own sections. */
export const PROBLEMS_PHASE = 'problems';

export const SECTIONS: Section[] = FRAMEWORKS.flatMap(({ sections }) => sections);

/** The names that `--phase` takes, in the order in which they are printed. */
export const PHASES: string[] = [...new Set(SECTIONS.map(({ name }) => name)), PROBLEMS_PHASE];

export const RULES: Rule[] = [...SHARED_RULES, ...FRAMEWORKS.flatMap(({ rules }) => rules)];

export const findRule = (code: string): Rule | undefined =>
  RULES.find((rule) => rule.code === code);

/** The help text for an unrecognised rule code. */
export function helpForCode(code: string): string {
  const [near] = nearNames(
    code,
    RULES.map((rule) => rule.code),
  );
  return near ? `Did you mean ${near}?` : '"beans rules" lists the codes.';
}
