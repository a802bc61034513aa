import { spawn } from '@lydell/node-pty';
import xterm from '@xterm/headless';
import { expect, onTestFinished, vi } from 'vitest';
import { ROOT } from './beans.js';

/** Runs Node in a real pseudo-terminal, whose screen an emulator keeps. */
export function inTerminal(args: string[], env = {}) {
  const size = { cols: 80, rows: 24 };
  const terminal = new xterm.Terminal({ ...size, allowProposedApi: true });
  const child = spawn(process.execPath, args, {
    ...size,
    cwd: ROOT,
    env: { TERM: 'xterm-256color', ...env },
  });
  let output = '';
  child.onData((data) => {
    output += data;
    terminal.write(data);
  });
  const exited = new Promise((resolve) =>
    child.onExit(({ exitCode }) => terminal.write('', () => resolve(exitCode))),
  );
  onTestFinished(() => child.kill());
  const screen = () => {
    const { active } = terminal.buffer;
    const lineAt = (row) => active.getLine(active.baseY + row).translateToString(true);
    return Array.from({ length: terminal.rows }, (_, row) => lineAt(row)).join('\n');
  };
  return {
    terminal,
    exited,
    screen,
    output: () => output,
    type: (keys) => child.write(keys),
    shows: (expected) => vi.waitFor(() => expect(screen()).toMatch(expected), 30_000),
    resize(cols, rows) {
      terminal.resize(cols, rows);
      child.resize(cols, rows);
    },
  };
}
