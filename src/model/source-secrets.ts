// Masks literals that are assigned to secret-looking names. The text may be any fragment of a file.
import { isSwitch, MASK, mask, SECRET_WORDS } from './secrets.js';

const SECRET_NAME = String.raw`(?:${SECRET_WORDS})[\w.-]{0,64}['"\`]?\]?`;
/** Every repetition in `LEADS` is bounded, so that no input can make matching slow. */
const GAP = String.raw`\s{0,128}(?!\s)`;
const LOOKUP = String.raw`(?:\(['"][\w.-]{1,128}['"]\)|[^,;'"\`\n]){0,80}`;
/** The syntax that may appear between a secret's name and its literal. */
const LEADS = [
  String.raw`${GAP}(?::${GAP}string${GAP})?(?:[:=]|[!=]==?)${GAP}`,
  String.raw`(?:${GAP}[:=]${GAP})?${LOOKUP}${GAP}(?:\?\?|\|\|)${GAP}`,
  String.raw`,?${GAP}(?:useValue:|havingValue:|(?<=\s)value=)${GAP}`,
  String.raw`,(?<=\bget\w{0,20}(?:<\w{1,20}>)?\([^()]{1,128})${GAP}`,
];

/**
 * A backtick that may start a multi-line template. The second backtick on a line is excluded,
 * because it probably closes one.
 */
const OPENING_BACKTICK = String.raw`\`(?<!^[^\`\n]*\`[^\`\n]*\`)`;
/** The closing quote may have been cut off. */
const LITERAL = [
  String.raw`'(?:\\.?|[^'\\\n]+)*'?`,
  String.raw`"(?:\\.?|[^"\\\n]+)*"?`,
  String.raw`${OPENING_BACKTICK}(?:\\.?|[^\`\\]+)*\`?`,
  String.raw`\`(?:\\.?|[^\`\\\n]+)*\`?`,
].join('|');
/** Literals joined by `+`. The look-ahead acts as an atomic group, which prevents backtracking. */
const LITERALS = String.raw`(?=(?<literals>(?:${LITERAL})(?:\s*\+\s*(?:${LITERAL}))*))\k<literals>`;
const EACH_LITERAL = new RegExp(LITERAL, 'gm');

const NAME_THEN_VALUE = new RegExp(`(${SECRET_NAME}(?:${LEADS.join('|')}))${LITERALS}`, 'gim');
const VALUE_THEN_NAME = new RegExp(
  String.raw`((?:useValue:|havingValue:|value=)\s*)${LITERALS}` +
    String.raw`(?=,?\s+(?:provide:|name[:=])\s*['"]?[\w.-]{0,128}${SECRET_NAME})`,
  'gim',
);
const VALUE_ELEMENT = new RegExp(String.raw`(${SECRET_NAME}\s*>\s*<value>)([^<]+)`, 'gi');
const PLACEHOLDER_DEFAULT = new RegExp(
  String.raw`(\$\{[\w.-]{0,128}${SECRET_NAME}:)([^}$\n]+)`,
  'gi',
);

/** Masks the secrets in source text, and preserves the number of lines. */
export function maskSource(text: string): string {
  const inLiterals = (_: string, lead: string, literals: string): string =>
    lead + literals.replace(EACH_LITERAL, maskLiteral);
  const inText = (_: string, lead: string, value: string): string => lead + maskLines(value);
  return mask(text, false)
    .replace(NAME_THEN_VALUE, inLiterals)
    .replace(VALUE_THEN_NAME, inLiterals)
    .replace(VALUE_ELEMENT, inText)
    .replace(PLACEHOLDER_DEFAULT, inText);
}

function maskLiteral(literal: string): string {
  const quote = literal.charAt(0);
  const closing = literal.length > 1 && literal.endsWith(quote) ? quote : '';
  const value = literal.slice(1, literal.length - closing.length);
  return isSwitch(value) ? literal : quote + maskLines(value) + closing;
}

const maskLines = (value: string): string => value.replace(/\S[^\n]*/g, MASK);
