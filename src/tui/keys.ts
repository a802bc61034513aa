import type { Key } from 'ink';

const NAMES: [keyof Key, string][] = [
  ['leftArrow', 'left'],
  ['rightArrow', 'right'],
  ['upArrow', 'up'],
  ['downArrow', 'down'],
  ['pageUp', 'pageUp'],
  ['pageDown', 'pageDown'],
  ['home', 'home'],
  ['end', 'end'],
  ['return', 'enter'],
  ['escape', 'escape'],
  ['backspace', 'backspace'],
  // What most terminals send for Backspace.
  ['delete', 'backspace'],
];

const CONTROLS = new Map([
  ['\r', 'enter'],
  ['\n', 'enter'],
  ['\t', 'tab'],
  ['\u007F', 'backspace'],
  ['\u0015', 'clear'],
]);

/** Converts ink's input to `navigate`'s key names. Fast typing or pasting sends several at once. */
export function keysOf(input: string, key: Key): string[] {
  if (key.tab) return [key.shift ? 'backTab' : 'tab'];
  const named = NAMES.find(([flag]) => key[flag]);
  if (named) return [named[1]];
  if (key.ctrl) return input === 'u' ? ['clear'] : [];
  return [...input].flatMap(
    (character) => CONTROLS.get(character) ?? (/\p{C}/u.test(character) ? [] : character),
  );
}
