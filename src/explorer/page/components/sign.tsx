import type { JSX } from 'preact';
import type { Sign } from '../../data.js';
import { SIGNS } from '../words.js';

export function SignBadge({ sign }: { sign: Sign | undefined }): JSX.Element | null {
  if (!sign) return null;
  const { symbol, word } = SIGNS[sign];
  return (
    <span class={`sign ${sign}`} role="img" aria-label={word} title={word}>
      {symbol}
    </span>
  );
}
