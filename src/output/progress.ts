import { count } from '../model/words.js';

const FRAMES = '⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏';

export const FRAME_MILLISECONDS = 120;

export function progressLine(frame: number, files: number): string {
  const detail = files > 0 ? `: ${count(files, 'file')} read` : '…';
  return `${FRAMES[frame % FRAMES.length]} Analysing${detail}`;
}
