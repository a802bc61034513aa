export const SECRET_WORDS =
  'passw(?:or)?d|passphrase|pwd|secret|token|credential|authorization|key(?!space|board|word)';
const SECRET_KEY = new RegExp(SECRET_WORDS, 'i');
const URL_CREDENTIALS = /(?<=:\/\/)[^\s/]{1,512}@/g;
const URL_PARAMETER = /([?&;][\w.-]{0,64}(?:password|pwd|secret|token|key)=)[^\s&;'"`]*/gi;
export const MASK = '******';

/** A shorter value would also match parts of ordinary words. */
const SHORTEST_SECRET = 4;
const LONG_SECRET = 12;

export const looksSecret = (key: string): boolean => SECRET_KEY.test(key);

export const isSwitch = (value: string): boolean => /^(true|false)$/i.test(value);

/** Masks a value for display: all of it if `secret`, otherwise only credentials in URLs. */
export function mask(value: string, secret: boolean): string {
  if (secret) return MASK;
  return value.replace(URL_CREDENTIALS, `${MASK}@`).replace(URL_PARAMETER, `$1${MASK}`);
}

/** `key = value`, `key: value` or `"key": "value"`, as settings files write them. */
const SETTING = /([\w.-]{1,200})["']?[ \t]*[:=][ \t]*(?:"([^"]*)"|'([^']*)'|([^\s{[].*))/g;

/** The secret values that the user's code can read, and so could include in a message or a name. */
export class Secrets {
  private readonly values = new Set<string>();
  /** The other values in the files that the code has read. */
  private readonly settings = new Set<string>();
  private readonly files = new Set<string>();

  note(key: string, value: unknown): void {
    if (typeof value !== 'string' || value.length < SHORTEST_SECRET) return;
    if (looksSecret(key) && !isSwitch(value)) this.values.add(value);
  }

  /** Notes a file that the code has read. A line that is not a setting may be a key or a password. */
  noteFile(text: string): void {
    if (this.files.has(text)) return;
    this.files.add(text);
    for (const line of text.split('\n').map((each) => each.trim())) {
      const settings = [...line.matchAll(SETTING)];
      const isPlainText = settings.length === 0 && !/^["'#-]|[:{[]$/.test(line);
      if (isPlainText) this.note('secret', line);
      for (const [, key = '', double, single, bare] of settings) {
        const value = double ?? single ?? bare ?? '';
        this.note(key, value);
        if (value.length >= SHORTEST_SECRET && !isSwitch(value)) this.settings.add(value);
      }
    }
  }

  /** Masks secrets, and any value that comes from a file. */
  maskIn(message: string): string {
    return masked(message, [...this.values, ...this.settings]);
  }

  /** Masks a computed name. An ordinary setting may name a bean, and is shown. */
  maskName(name: string): string {
    const holdsFile = [...this.files].some((text) => text.trim() && name.includes(text.trim()));
    if (holdsFile || this.values.has(name)) return MASK;
    // A short secret, such as `test`, is more likely to be a part of a name by chance.
    return masked(
      name,
      [...this.values].filter(({ length }) => length >= LONG_SECRET),
    );
  }
}

function masked(message: string, values: string[]): string {
  const longestFirst = values
    .filter((value) => message.includes(value))
    .sort((a, b) => b.length - a.length);
  return mask(
    longestFirst.reduce((text, value) => text.replaceAll(value, MASK), message),
    false,
  );
}
