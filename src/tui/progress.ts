import { useEffect, useState } from 'react';
import { FRAME_MILLISECONDS, progressLine } from '../output/progress.js';

/** Returns the progress line, while analysis runs, and a callback that updates its file count. */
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
  return [isRunning ? progressLine(frame, files) : undefined, setFiles];
}
