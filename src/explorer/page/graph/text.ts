// Measures text, so that each node is as wide as its name. The fonts match styles/graph.css.
import type { Item } from '../../data.js';

export const NODE = { height: 40, padding: 10, leastWidth: 96, mostWidth: 300 };

const FONTS = { name: '600 13px system-ui, sans-serif', note: '11px system-ui, sans-serif' };
type Font = keyof typeof FONTS;

const context = document.createElement('canvas').getContext('2d');
const widths = new Map<string, number>();

export function textWidth(text: string, font: Font): number {
  const id = `${font} ${text}`;
  let width = widths.get(id);
  if (width === undefined) {
    if (context) context.font = FONTS[font];
    width = context?.measureText(text).width ?? 0;
    widths.set(id, width);
  }
  return width;
}

export function nodeWidth({ name, note = '' }: Item): number {
  const text = Math.max(textWidth(name, 'name'), textWidth(note, 'note'));
  return Math.min(NODE.mostWidth, Math.max(NODE.leastWidth, Math.ceil(text) + 2 * NODE.padding));
}

/** Cuts the middle out of a text until it fits. Similar names often differ only at one end. */
export function fitted(text: string, font: Font, room: number): string {
  const width = textWidth(text, font);
  if (width <= room) return text;
  const characters = [...text];
  for (let half = Math.floor((characters.length * room) / width / 2); half > 0; half -= 1) {
    const short = [...characters.slice(0, half), '…', ...characters.slice(-half)].join('');
    if (textWidth(short, font) <= room) return short;
  }
  return '…';
}
