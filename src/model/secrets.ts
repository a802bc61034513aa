const SECRET_WORDS = 'passw(?:or)?d|passphrase|pwd|secret|token|credential|key(?!space|board|word)';
const SECRET_KEY = new RegExp(SECRET_WORDS, 'i');
const URL_CREDENTIALS = /(?<=:\/\/)[^\s/]{1,512}@/g;
const URL_PARAMETER = /([?&;][\w.-]{0,64}(?:password|pwd|secret|token|key)=)[^\s&;'"`]*/gi;
const MASK = '******';

/** A shorter value would be found in ordinary words. */
const SHORTEST_SECRET = 4;

export const looksSecret = (key: string): boolean => SECRET_KEY.test(key);

export const isSwitch = (value: string): boolean => /^(true|false)$/i.test(value);

/** A property's value as a report may show it. */
export function mask(value: string, secret: boolean): string {
  if (secret) return MASK;
  return value.replace(URL_CREDENTIALS, `${MASK}@`).replace(URL_PARAMETER, `$1${MASK}`);
}

/** The secret values that the user's code can get at, and so put into a message. */
export class Secrets {
  private readonly values = new Set<string>();

  note(key: string, value: unknown): void {
    if (typeof value !== 'string' || value.length < SHORTEST_SECRET) return;
    if (looksSecret(key) && !isSwitch(value)) this.values.add(value);
  }

  maskIn(message: string): string {
    const longestFirst = [...this.values].sort((a, b) => b.length - a.length);
    return mask(
      longestFirst.reduce((text, value) => text.replaceAll(value, MASK), message),
      false,
    );
  }
}

const SECRET_NAME = String.raw`(?:${SECRET_WORDS})[\w.-]{0,64}['"\`]?\]?`;
/** What may stand between a secret's name and its literal. */
const LEADS = [
  String.raw`\s*(?::\s*string\s*)?(?:[:=]|[!=]==?)\s*`,
  String.raw`[^,;'"\`]{0,80}(?:\?\?|\|\|)\s*`,
  String.raw`(?<=['"]),?\s+(?:useValue:|havingValue:|value=)\s*`,
  String.raw`(?<=\bget\w{0,20}(?:<\w{1,20}>)?\([^()]{1,128}),\s*`,
];
const SECRET_LITERAL = new RegExp(
  String.raw`(${SECRET_NAME}(?:${LEADS.join('|')})(['"\`]))(?!(?:true|false)\2)(?:\\.|(?!\2).)+`,
  'gi',
);
const SECRET_DEFAULT = new RegExp(String.raw`(\$\{[\w.-]{0,128}${SECRET_NAME}:)[^}$]+`, 'gi');

/** A line of source without the literals that it gives to names that look secret. */
export function maskSource(line: string): string {
  return mask(line, false)
    .replace(SECRET_LITERAL, `$1${MASK}`)
    .replace(SECRET_DEFAULT, `$1${MASK}`);
}
