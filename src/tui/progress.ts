import { useEffect, useState } from 'react';
import { count } from '../model/index.js';

const FRAMES = '⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏';
const FRAME_MILLISECONDS = 120;

/** A line that shows that analysis is under way, and what to tell of its files. */
export function useProgress(
  isRunning: boolean,
): [line: string | undefined, onProgress: (files: number) => void] {
  const [frame, setFrame] = useState(0);
  const [files, setFiles] = useState(0);
  useEffect(() => {
    if (!isRunning) return;
    const timer = setInterval(() => setFrame((each) => each + 1), FRAME_MILLISECONDS);
    return () => {
      clearInterval(timer);
      setFiles(0);
    };
  }, [isRunning]);
  const line = `${FRAMES[frame % FRAMES.length]} Analysing${files > 0 ? `: ${count(files, 'file')} read` : '…'}`;
  return [isRunning ? line : undefined, setFiles];
}
