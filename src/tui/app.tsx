import { Box, Text, useApp, useInput } from 'ink';
import { useEffect, useState, type ReactElement } from 'react';
import { SMALLEST, type Size } from './geometry.js';
import { useProgress } from './progress.js';
import type { Load, Loaded } from './session.js';
import { Stepper } from './stepper.js';

/** Loads the project, and then shows the stepper. If loading fails, exits with that error. */
export function App({ load, size }: { load: Load; size: Size }): ReactElement {
  const { exit } = useApp();
  const [first, setFirst] = useState<Loaded>();
  const [progress, onProgress] = useProgress(first === undefined);
  useEffect(() => {
    load({ properties: {}, variables: {} }, onProgress).then(setFirst, exit);
  }, [load, onProgress, exit]);
  useInput((input) => {
    if (!first && input.includes('q')) exit();
  });

  if (!first) return <Text> {progress} (q quits)</Text>;
  const isTooSmall = size.width < SMALLEST.width || size.height < SMALLEST.height;
  return (
    <>
      {isTooSmall && (
        <Text>
          Make the window {SMALLEST.width}×{SMALLEST.height} or larger. q quits.
        </Text>
      )}
      {/* The stepper stays mounted while hidden, so that it keeps its state. */}
      <Box display={isTooSmall ? 'none' : 'flex'}>
        <Stepper first={first} load={load} size={isTooSmall ? SMALLEST : size} />
      </Box>
    </>
  );
}
