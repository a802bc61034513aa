// The user's text as Markdown that stays text.

/** A code span, where the text cannot end it. */
export function markdownCode(text: string): string {
  // Not every renderer trusts a span with HTML in it, and plain text is safe in all.
  if (/[<>`|]|\]\(/.test(text) || text.trim() === '') return markdownText(text);
  return `\`${text}\``;
}

/** A word that begins with `@` or `#` is set as code, where GitHub does not link or notify. */
export function markdownText(text: string): string {
  return text
    .replace(/[\\`*_[\]|~$]/g, '\\$&')
    .replace(/[&<>]/g, (character) => ({ '&': '&amp;', '<': '&lt;', '>': '&gt;' })[character] ?? '')
    .replace(/(?<![\w`])[@#][A-Za-z\d][A-Za-z\d/-]*/g, '`$&`')
    .replace(/:\/\/|www\./g, (start) =>
      start.replace(/[:.]/, (sign) => `&#${sign.charCodeAt(0)};`),
    );
}
