// Escapes the user's text so that Markdown renders it literally.

/** Formats text as a code span, or as escaped plain text if a span would be unsafe. */
export function markdownCode(text: string): string {
  // A backtick would end the span, and renderers differ on HTML, links and `|` inside one.
  if (/[<>`|]|\]\(/.test(text) || text.trim() === '') return markdownText(text);
  return `\`${text}\``;
}

/** Escapes Markdown. `@name` and `#123` become code, so that GitHub does not notify or link. */
export function markdownText(text: string): string {
  return text
    .replace(/[\\`*_[\]|~$]/g, '\\$&')
    .replace(/[&<>]/g, (character) => ({ '&': '&amp;', '<': '&lt;', '>': '&gt;' })[character] ?? '')
    .replace(/(?<![\w`])[@#][A-Za-z\d][A-Za-z\d/-]*/g, '`$&`')
    .replace(/:\/\/|www\./g, (start) =>
      start.replace(/[:.]/, (sign) => `&#${sign.charCodeAt(0)};`),
    );
}
