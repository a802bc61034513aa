/** Control characters, and the Unicode characters that override text direction. */
const UNPRINTABLE = /[\p{Cc}\u202A-\u202E\u2066-\u2069]/gu;

/** Escapes the characters in the user's text that a terminal would interpret. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (character) => {
    if (character === '\n') return '\\n';
    return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  });
}

/** Serialises as JSON, and also escapes the unprintable characters that `JSON.stringify` keeps. */
export function toJson(data: unknown): string {
  return JSON.stringify(data, null, 2).replace(
    /[\u007F-\u009F\u202A-\u202E\u2066-\u2069]/g,
    printable,
  );
}

/** A copy of plain data in which every string is printable. */
export function printableData<T>(data: T): T {
  if (typeof data === 'string') return printable(data) as T;
  if (Array.isArray(data)) return data.map(printableData) as T;
  if (typeof data !== 'object' || data === null) return data;
  return Object.fromEntries(
    Object.entries(data).map(([key, value]) => [key, printableData(value)]),
  ) as T;
}
