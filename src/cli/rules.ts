import { findRule, helpForCode, RULES } from '../frameworks/index.js';
import { CannotAnalyzeError, SCHEMA_VERSION } from '../model/index.js';
import { renderRule, renderRules } from '../output/rules.js';
import { EXIT } from './exit-codes.js';
import type { CommandOptions } from './options.js';
import { print } from './print.js';

export function rules(code: string | undefined, options: CommandOptions): number {
  const rule = code === undefined ? undefined : findRule(code);
  if (code !== undefined && !rule) {
    throw new CannotAnalyzeError(`There is no rule ${code}.`, helpForCode(code));
  }
  const listing = { schemaVersion: SCHEMA_VERSION, rules: rule ? [rule] : RULES };
  // Render the original rules, not `print`'s escaped copy, so that examples keep their line breaks.
  print(listing, (_, view) => (rule ? renderRule(rule, view) : renderRules(RULES, view)), options);
  return EXIT.ok;
}
