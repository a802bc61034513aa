import chalk from 'chalk';
import {
  withoutPath,
  type Bean,
  type ConditionOutcome,
  type RegistryEffect,
} from '../model/index.js';

/** A bean as a person would name it: without the path of a qualified name. */
export const beanName = ({ name }: Pick<Bean, 'name'>): string => withoutPath(name);

/** Such as `singleton, lazy`. */
export function traits({ scope, lazy, primary }: Bean): string[] {
  return [
    scope === 'unknown' ? 'scope unknown' : scope,
    ...(lazy ? ['lazy'] : []),
    ...(primary ? ['primary'] : []),
  ];
}

export const OUTCOME_SIGNS: Record<ConditionOutcome['outcome'], string> = {
  match: chalk.green('✓'),
  'no-match': chalk.red('✗'),
  unknown: chalk.yellow('?'),
};

export const EFFECT_SIGNS: Record<RegistryEffect['change'], string> = {
  added: chalk.green('+'),
  replaced: chalk.yellow('='),
  changed: chalk.yellow('~'),
  removed: chalk.red('-'),
};
