import { ClassValue, ObjectValue, type Evaluator, type Value } from '../../evaluator/index.js';

/** Generates unique, deterministic replacements for ids that are random at run time. */
export class PlaceholderIds {
  private issued = 0;

  uuid(): string {
    return `00000000-0000-4000-8000-${this.next(12)}`;
  }

  uid(): string {
    return this.next(21);
  }

  private next(digits: number): string {
    this.issued += 1;
    return this.issued.toString(16).padStart(digits, '0');
  }
}

const PLACEHOLDER = '(?:00000000-0000-4000-8000-[\\da-f]{12}|0{8}[\\da-f]{13})';
const ONLY_PLACEHOLDER = new RegExp(`^${PLACEHOLDER}$`);
const PLACEHOLDER_PART = new RegExp(`[([]?${PLACEHOLDER}[)\\]]?`, 'g');

function rawName(evaluator: Evaluator, token: Value): string {
  const name = token instanceof ObjectValue ? evaluator.get(token, 'name') : token;
  return typeof name === 'object' && name !== null ? '' : String(name);
}

export const isAnonymous = (evaluator: Evaluator, token: Value): boolean =>
  ONLY_PLACEHOLDER.test(rawName(evaluator, token));

/** A token's name as NestJS would print it, without any random id. */
export function tokenName(evaluator: Evaluator, token: Value): string {
  const written = rawName(evaluator, token).replace(PLACEHOLDER_PART, '');
  const isDeclared = token instanceof ClassValue && written === token.name;
  const name = isDeclared ? written : evaluator.project.secrets.maskName(written);
  return name || (token instanceof ClassValue && token.name) || '(anonymous)';
}
