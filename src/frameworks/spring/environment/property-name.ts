// Spring Boot's `ConfigurationPropertyName`: a key as a list of elements, for relaxed binding.

export interface NameElement {
  /** As written, without symbols unless it is in brackets. This is its form as a map's key. */
  text: string;
  isIndexed: boolean;
}

export type PropertyName = NameElement[];

/** The form in which all spellings of an element are equal. */
export const uniform = (text: string): string => text.toLowerCase().replace(/[^a-z\d]/g, '');

/** `smtpPort` becomes `smtp-port`. */
export const dashed = (field: string): string =>
  field
    .replaceAll('_', '-')
    .replace(/(?<=[^-])[A-Z]/g, '-$&')
    .toLowerCase();

export const isCanonical = (key: string): boolean =>
  /^[a-z\d][a-z\d-]*(\.[a-z\d][a-z\d-]*|\[[^\]]*\])*$/.test(key);

export function parseName(key: string): PropertyName {
  return [...key.matchAll(/\[([^\]]*)\]|[^.[]+/g)]
    .map(([whole, inBrackets]) => ({
      text: inBrackets ?? whole.replace(/[^\w-]/g, ''),
      isIndexed: inBrackets !== undefined,
    }))
    .filter(({ text }) => text !== '');
}

/** `MAIL_COPIES_0` is `mail.copies[0]`. */
export function parseVariableName(variable: string): PropertyName {
  const parts = variable.toLowerCase().split(/[_.]/).filter(Boolean);
  return parts.map((text) => ({ text, isIndexed: /^\d+$/.test(text) }));
}

export function keyOf(name: PropertyName): string {
  const parts = name.map(({ text, isIndexed }) => (isIndexed ? `[${text}]` : `.${text}`));
  return parts.join('').replace(/^\./, '');
}

const isSame = (a: NameElement, b: NameElement | undefined): boolean =>
  b !== undefined &&
  (a.isIndexed || b.isIndexed ? a.text === b.text : uniform(a.text) === uniform(b.text));

/**
 * The elements of `name` after `prefix`. Absent if it does not start with `prefix`. A variable may
 * spell the dashes of one element as underscores, which makes several elements of it.
 */
export function after(
  prefix: PropertyName,
  name: PropertyName,
  isVariable = false,
): PropertyName | undefined {
  let position = 0;
  for (const element of prefix) {
    const words = isVariable ? parseName(element.text.replaceAll('-', '.')) : [];
    if (isSame(element, name[position])) position += 1;
    else if (
      words.length > 1 &&
      words.every((word, index) => isSame(word, name[position + index]))
    ) {
      position += words.length;
    } else return undefined;
  }
  return name.slice(position);
}
