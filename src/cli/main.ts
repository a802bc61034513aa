// The command line. What does the work loads only once a command runs, so `--help` is instant.
import { createRequire } from 'node:module';
import { Command, CommanderError, InvalidArgumentError } from 'commander';
import { CannotAnalyzeError } from '../model/problem.js';
import { PHASES, type Phase } from '../output/explain/phases.js';
import { printable } from '../output/plain-text.js';
import { EXIT } from './exit-codes.js';
import type { CommandOptions } from './options.js';

const { version } = createRequire(import.meta.url)('../../package.json') as { version: string };

const PATH_HELP = 'a folder, a tsconfig or an entry file';
/** Spring's own word for the phase. */
const PHASE_ALIASES = new Map([['loadBeanDefinitions', 'definitions']]);

const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

function collectPair(pair: string, earlier: Record<string, string> = {}): Record<string, string> {
  const cut = pair.indexOf('=');
  if (cut < 1) throw new InvalidArgumentError('Write it as key=value.');
  return { ...earlier, [pair.slice(0, cut)]: pair.slice(cut + 1) };
}

function collectPhases(names: string, earlier: Phase[] = []): Phase[] {
  const phases = names.split(',').map((name) => {
    const phase = PHASES.find((each) => each === (PHASE_ALIASES.get(name) ?? name.trim()));
    if (!phase) throw new InvalidArgumentError(`The phases are ${PHASES.join(', ')}.`);
    return phase;
  });
  return [...earlier, ...phases];
}

function withApplicationOptions(command: Command): Command {
  return command
    .argument('[path]', PATH_HELP, '.')
    .option('--entry <file#Class>', 'pick one of several applications')
    .option('--profile <name>', 'activate a profile (repeatable)', collect)
    .option('--set <key=value>', 'set a property (repeatable)', collectPair)
    .option('--env <KEY=value>', 'set an environment variable (repeatable)', collectPair)
    .option('--env-file <file>', 'read environment variables from a file (repeatable)', collect);
}

function withSharedOptions(command: Command): Command {
  return withApplicationOptions(command)
    .option('--verbose', 'show every row')
    .option('--json', 'print JSON');
}

function buildProgram(finish: (exitCode: number) => void, runnerArgs: string[]): Command {
  const commands = (): Promise<typeof import('./commands.js')> => import('./commands.js');
  const program = new Command('beans')
    .description('Explains the bean graph of a TypeScript project, without running it.')
    .version(version)
    .showHelpAfterError('Run it with --help to see what it takes.')
    .exitOverride();

  withSharedOptions(program.command('explain').description('show start-up, phase by phase'))
    .option(
      '--phase <name>',
      `show only this phase (repeatable): ${PHASES.join(', ')}`,
      collectPhases,
    )
    .action(async (path: string, options: CommandOptions) =>
      finish((await commands()).explain(path, options)),
    );

  const why = program.command('why').description('say why a bean exists, or why it does not');
  withSharedOptions(why.argument('<name>', 'a bean name, an alias or a class name'))
    .option('--lifecycle', 'list what is called on the bean, in order')
    .action(async (name: string, path: string, options: CommandOptions) =>
      finish((await commands()).why(name, path, options)),
    );

  withSharedOptions(
    program.command('check').description('list what would keep it from starting; exit 1 on errors'),
  ).action(async (path: string, options: CommandOptions) =>
    finish((await commands()).check(path, options)),
  );

  withApplicationOptions(
    program
      .command('run')
      .description("start an application that is written in Spring's vocabulary"),
  )
    .usage('[options] [path] [-- arguments for the runners]')
    .action(async (path: string, options: CommandOptions) =>
      finish(await (await import('./run.js')).run(path, options, runnerArgs)),
    );
  return program;
}

/** Runs a command line, and resolves to its exit code. */
export async function main(args: string[]): Promise<number> {
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    // A reader such as `head` has seen enough.
    if (error.code === 'EPIPE') return;
    process.exitCode = fail(`Cannot write the output: ${error.message}`, 'Check where it goes.');
  });
  let exitCode: number = EXIT.ok;
  try {
    const cut = args[0] === 'run' && args.includes('--') ? args.indexOf('--') : args.length;
    const program = buildProgram((code) => (exitCode = code), args.slice(cut + 1));
    await program.parseAsync(args.slice(0, cut), { from: 'user' });
    return exitCode;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.ok : EXIT.cannotAnalyze;
    if (error instanceof CannotAnalyzeError) return fail(error.message, error.help);
    if (process.env.BEANS_DEBUG) throw error;
    const cause = error instanceof Error ? error.message : String(error);
    return fail(
      `beanscope failed on this project: ${cause}`,
      'This is a bug in beanscope. BEANS_DEBUG=1 shows the details for a report.',
    );
  }
}

function fail(cause: string, nextStep: string): number {
  const lines = [`beans: ${cause}`, nextStep].filter(Boolean);
  process.stderr.write(lines.map((line) => `${printable(line)}\n`).join(''));
  return EXIT.cannotAnalyze;
}
