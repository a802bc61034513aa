import { render } from 'ink';
import type { ReactElement } from 'react';
import { App } from './app.js';
import type { Load } from './session.js';

const ALTERNATE_SCREEN = { enter: '\u001B[?1049h\u001B[H', leave: '\u001B[?1049l' };
const CLEAR_SCREEN = '\u001B[2J\u001B[H';
const CLEAR_SCROLLBACK = '\u001B[3J';
const SIGNALS = ['SIGTERM', 'SIGHUP', 'SIGINT'] as const;
const USUAL = { width: 80, height: 24 };

/** Runs `beans step` on a screen of its own, and gives the terminal back as it was. */
export async function runStepper(load: Load): Promise<void> {
  const { stdout } = process;
  const app = (): ReactElement => (
    <App
      load={load}
      size={{ width: stdout.columns || USUAL.width, height: stdout.rows || USUAL.height }}
    />
  );
  // A terminal rewraps the old frame, and ink would erase too little of it.
  const redraw = (): void => {
    instance.clear();
    stdout.write(CLEAR_SCREEN);
    instance.rerender(app());
  };
  stdout.on('resize', redraw).write(ALTERNATE_SCREEN.enter);
  const instance = render(app(), { stdout: sparingScrollback(stdout), maxFps: 120 });
  const quit = (): void => instance.unmount();
  for (const signal of SIGNALS) process.on(signal, quit);
  try {
    await instance.waitUntilExit();
  } finally {
    for (const signal of SIGNALS) process.off(signal, quit);
    stdout.off('resize', redraw).write(ALTERNATE_SCREEN.leave);
  }
}

/** When the window shrinks, ink clears the terminal, and with it the user's history. */
function sparingScrollback(stream: NodeJS.WriteStream): NodeJS.WriteStream {
  const write = (text: string, done?: () => void): boolean =>
    stream.write(text.replace(CLEAR_SCROLLBACK, ''), done);
  return new Proxy(stream, {
    get: (target, key) => (key === 'write' ? write : Reflect.get(target, key)),
  });
}
