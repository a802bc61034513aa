// Reads the `scripts` of a package's manifest, as far as simple shell commands go.
import type { Host } from '../host/index.js';
import { readJson } from './workspace.js';

export interface Command {
  /** The program, then its arguments. */
  words: string[];
  /** The words before the program: launchers, their options and assignments to variables. */
  prefix: string[];
}

/** Commands that only pass their arguments on to another program or script. */
const LAUNCHERS = new Set(['npx', 'npm', 'pnpm', 'yarn', 'run', 'exec', 'cross-env']);
const ASSIGNMENT = /^(\w+)=(.*)/s;

export const scriptsIn = (host: Host, folder: string): Record<string, unknown> =>
  Object(readJson(host, `${folder}/package.json`)?.scripts);

/** The commands of these scripts, and of the scripts that they run. */
export function commandsOf(scripts: Record<string, unknown>, start: string[]): Command[] {
  const names = new Set(start);
  const commands: Command[] = [];
  for (const name of names) {
    const script = scripts[name];
    if (typeof script !== 'string') continue;
    for (const command of script.split(/&&|\|\||;/)) {
      const words = wordsOf(command);
      const first = words.findIndex((word) => !LAUNCHERS.has(word) && !ASSIGNMENT.test(word));
      const program = words[first] ?? '';
      if (first > 0 && typeof scripts[program] === 'string') names.add(program);
      commands.push({ words: words.slice(first), prefix: words.slice(0, first) });
    }
  }
  return commands;
}

function wordsOf(command: string): string[] {
  const words = command.match(/(?:[^\s"']|"[^"]*"|'[^']*')+/g) ?? [];
  return words.map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'));
}

/** The variables that words such as `NODE_ENV=test` set. */
export function assignmentsIn(words: string[]): Record<string, string> {
  const matches = words.map((word) => ASSIGNMENT.exec(word)).filter((match) => match !== null);
  return Object.fromEntries(matches.map(([, name, value]) => [name, value]));
}

/** The value of an option, written as `-p file` or `--path=file`. */
export function optionIn(words: string[] = [], ...names: string[]): string | undefined {
  const parts = words.flatMap((word) => (word.startsWith('-') ? word.split('=') : word));
  const index = parts.findIndex((part) => names.includes(part));
  return index < 0 ? undefined : parts[index + 1];
}
