export const SECRET_WORDS =
  'passw(?:or)?d|passphrase|pwd|secret|token|credential|key(?!space|board|word)';
const SECRET_KEY = new RegExp(SECRET_WORDS, 'i');
const URL_CREDENTIALS = /(?<=:\/\/)[^\s/]{1,512}@/g;
const URL_PARAMETER = /([?&;][\w.-]{0,64}(?:password|pwd|secret|token|key)=)[^\s&;'"`]*/gi;
export const MASK = '******';

/** A shorter value would also match parts of ordinary words. */
const SHORTEST_SECRET = 4;

export const looksSecret = (key: string): boolean => SECRET_KEY.test(key);

export const isSwitch = (value: string): boolean => /^(true|false)$/i.test(value);

/** Masks a value for display: all of it if `secret`, otherwise only credentials in URLs. */
export function mask(value: string, secret: boolean): string {
  if (secret) return MASK;
  return value.replace(URL_CREDENTIALS, `${MASK}@`).replace(URL_PARAMETER, `$1${MASK}`);
}

/** The secret values that the user's code can read, and so could include in a message. */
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
