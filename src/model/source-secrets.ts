// Finds the literals that source gives to names that look secret. The text may be any cut of a file.
import { isSwitch, MASK, mask, SECRET_WORDS } from './secrets.js';

const SECRET_NAME = String.raw`(?:${SECRET_WORDS})[\w.-]{0,64}['"\`]?\]?`;
/** Every repetition in a lead is bounded, so that no source makes matching slow. */
const GAP = String.raw`\s{0,128}(?!\s)`;
const LOOKUP = String.raw`(?:\(['"][\w.-]{1,128}['"]\)|[^,;'"\`\n]){0,80}`;
/** What may stand between a secret's name and its literal. */
const LEADS = [
  String.raw`${GAP}(?::${GAP}string${GAP})?(?:[:=]|[!=]==?)${GAP}`,
  String.raw`(?:${GAP}[:=]${GAP})?${LOOKUP}${GAP}(?:\?\?|\|\|)${GAP}`,
  String.raw`,?${GAP}(?:useValue:|havingValue:|(?<=\s)value=)${GAP}`,
  String.raw`,(?<=\bget\w{0,20}(?:<\w{1,20}>)?\([^()]{1,128})${GAP}`,
];

/** A backtick with one other before it on its line may close a template, so it reaches no further line. */
const OPENING_BACKTICK = String.raw`\`(?<!^[^\`\n]*\`[^\`\n]*\`)`;
/** The closing quote may have been cut off. */
const LITERAL = [
  String.raw`'(?:\\.?|[^'\\\n]+)*'?`,
  String.raw`"(?:\\.?|[^"\\\n]+)*"?`,
  String.raw`${OPENING_BACKTICK}(?:\\.?|[^\`\\]+)*\`?`,
  String.raw`\`(?:\\.?|[^\`\\\n]+)*\`?`,
].join('|');
/** Literals joined by `+`. The look-ahead takes them whole, with no backtracking. */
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

/** Source without its secrets, in as many lines as it had. */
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
