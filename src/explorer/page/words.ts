import type { Item, Sign } from '../data.js';
import type { Model } from './model.js';

export const SIGNS: Record<Sign, { symbol: string; word: string }> = {
  yes: { symbol: '✓', word: 'yes' },
  no: { symbol: '✕', word: 'no' },
  uncertain: { symbol: '?', word: 'uncertain' },
  error: { symbol: '‼', word: 'error' },
  warning: { symbol: '!', word: 'warning' },
  info: { symbol: 'i', word: 'info' },
};

export function kindName(model: Model, { kind, sign }: Item): string {
  if (kind === 'module') return model.data.moduleWords.one;
  if (kind === 'problem' && sign) return SIGNS[sign].word;
  return kind;
}
