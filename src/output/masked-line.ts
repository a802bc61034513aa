// Masks the secrets in a line of the user's file before it is shown.
import { looksSecret, MASK, maskSource } from '../model/index.js';

const HAS_LITERALS = /\.([cm]?[jt]sx?|json|xml)$/;
/** A key and its separator, in properties, YAML and `.env` files. */
const SETTING = /([\w.[\]-]+['"]?)(\s*[=:]\s*|\s+)(?=\S)/g;

/** How many lines to search upwards for a secret's name. A private key is about 50 lines long. */
const LINES_ABOVE = 100;

const indentOf = (text: string): number => text.search(/\S|$/);

export function maskedLine(file: string, lines: string[], index: number): string {
  if (HAS_LITERALS.test(file)) return maskedInContext(lines, index);
  const text = lines[index] ?? '';
  const start = isBelowSecret(lines, index) ? /^\s*([\w.-]+: )?/.exec(text) : undefined;
  const setting = start ?? [...text.matchAll(SETTING)].find(([, key = '']) => looksSecret(key));
  if (!setting) return maskSource(text);
  const key = text.slice(0, setting.index + setting[0].length);
  // If the text ends before the value, there is nothing to mask, and adding a mask would shift the
  // code frame's underline.
  return key === text ? key : key + MASK;
}

/**
 * Masks a line together with its neighbours, since a value may not be on the same line as its name.
 */
function maskedInContext(lines: string[], index: number): string {
  const first = Math.max(0, index - LINES_ABOVE);
  const context = lines.slice(first, index + 2).join('\n');
  return maskSource(context).split('\n')[index - first] ?? '';
}

/** Whether a line is nested in, or continues, a setting whose key looks secret. */
function isBelowSecret(lines: string[], index: number): boolean {
  let indent = indentOf(lines[index] ?? '');
  for (const text of lines.slice(0, index).reverse()) {
    const isContinued = text.endsWith('\\');
    if (indent === 0 && !isContinued) return false;
    if (text.trim() === '' || (indentOf(text) >= indent && !isContinued)) continue;
    if (looksSecret(text.split(/[=:]/)[0] ?? '')) return true;
    indent = indentOf(text);
  }
  return false;
}
