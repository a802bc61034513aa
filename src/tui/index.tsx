import { render } from 'ink';
import type { ReactElement } from 'react';
import { App } from './app.js';
import type { Load } from './session.js';

const ALTERNATE_SCREEN = { enter: '\u001B[?1049h\u001B[H', leave: '\u001B[?1049l' };
const CLEAR_SCREEN = '\u001B[2J\u001B[H';
const CLEAR_SCROLLBACK = '\u001B[3J';
const SIGNALS = ['SIGTERM', 'SIGHUP', 'SIGINT'] as const;
const DEFAULT_SIZE = { width: 80, height: 24 };

/** Runs `beans step` on the alternate screen, and restores the terminal afterwards. */
export async function runStepper(load: Load): Promise<void> {
  const { stdout } = process;
  const app = (): ReactElement => (
    <App
      load={load}
      size={{
        width: stdout.columns || DEFAULT_SIZE.width,
        height: stdout.rows || DEFAULT_SIZE.height,
      }}
    />
  );
  // On resize the terminal rewraps the old frame, so ink would erase too few lines.
  const redraw = (): void => {
    instance.clear();
    stdout.write(CLEAR_SCREEN);
    instance.rerender(app());
  };
  stdout.on('resize', redraw).write(ALTERNATE_SCREEN.enter);
  const instance = render(app(), { stdout: preservingScrollback(stdout), maxFps: 120 });
  const quit = (): void => instance.unmount();
  for (const signal of SIGNALS) process.on(signal, quit);
  try {
    await instance.waitUntilExit();
  } finally {
    for (const signal of SIGNALS) process.off(signal, quit);
    stdout.off('resize', redraw).write(ALTERNATE_SCREEN.leave);
  }
}

/** Stops ink from erasing the user's scrollback, which it does when the window shrinks. */
function preservingScrollback(stream: NodeJS.WriteStream): NodeJS.WriteStream {
  const write = (text: string, done?: () => void): boolean =>
    stream.write(text.replace(CLEAR_SCROLLBACK, ''), done);
  return new Proxy(stream, {
    get: (target, key) => (key === 'write' ? write : Reflect.get(target, key)),
  });
}
