const SECRET_KEY = /passw(or)?d|pwd|secret|token|credential|key(?!space|board|word)/i;
const URL_CREDENTIALS = /(?<=:\/\/)[^\s/@]{1,512}@/g;
const URL_PARAMETER = /([?&;][\w.-]{0,64}(?:password|pwd|secret|token|key)=)[^\s&;]*/gi;
const MASK = '******';

export const looksSecret = (key: string): boolean => SECRET_KEY.test(key);

/** A property's value as a report may show it. */
export function mask(value: string, secret: boolean): string {
  if (secret) return MASK;
  return value.replace(URL_CREDENTIALS, `${MASK}@`).replace(URL_PARAMETER, `$1${MASK}`);
}
