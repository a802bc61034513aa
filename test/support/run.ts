import { onTestFinished, vi } from 'vitest';
import { run } from '../../src/container.js';
import { springProject } from './analyze.js';
import type { Files } from './project.js';

/** The lines that are logged until the test ends. */
export function captureLog() {
  const lines: string[] = [];
  const spy = vi.spyOn(console, 'log').mockImplementation((line) => void lines.push(String(line)));
  onTestFinished(() => spy.mockRestore());
  return lines;
}

export const runFolder = (folder: string, options = {}) =>
  run(folder, { env: {}, registerShutdownHook: false, ...options });

export const runSpring = (files: Files, options = {}) => runFolder(springProject(files), options);

/** What an application logs from its start to its close. */
export async function outputOf(files: Files, options = {}) {
  const lines = captureLog();
  await (await runSpring(files, options)).close();
  return lines;
}

/** An application of one file. */
export const app = (source: string, files: Files = {}) => ({
  'src/app.ts': `${source}\n@SpringBootApplication() export class App {}`,
  ...files,
});
