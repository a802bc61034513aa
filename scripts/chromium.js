// Starts the installed Chromium for the explorer's tests, benchmark and screenshot.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];

export const NO_CHROMIUM =
  'Chromium was not found on PATH. Install it, or set CHROMIUM to its executable.';

/** The path in the variable `CHROMIUM`, or else the first browser on `PATH`. */
export function findChromium() {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const onPath = NAMES.flatMap((name) => folders.map((folder) => join(folder, name)));
  return (process.env.CHROMIUM ? [process.env.CHROMIUM] : onPath).find(existsSync);
}

export function launchChromium() {
  const executablePath = findChromium();
  if (!executablePath) throw new Error(NO_CHROMIUM);
  // Playwright's own flags already turn off the browser's background requests.
  return chromium.launch({ executablePath, args: ['--disable-quic'] });
}
