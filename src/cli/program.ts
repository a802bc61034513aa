// Defines the command line. Each command's code is imported on demand, so that `--help` is fast.
import { Command, InvalidArgumentError, Option } from 'commander';
import { PHASES } from '../frameworks/index.js';
import { LEVELS } from '../session/levels.js';
import type { ExploreOptions } from './explore.js';
import type { CommandOptions } from './options.js';
import { VERSION } from './version.js';

const PATH_HELP = 'a folder, a tsconfig or an entry file';
const UNCACHED = ['rules', 'lsp', 'run'];
/** Spring's own word for the phase. */
const PHASE_ALIASES = new Map([['loadBeanDefinitions', 'definitions']]);
const ORIGINS =
  'project library application scan import auto-configuration bean-method xml registrar post-processor initializer provider controller'.split(
    ' ',
  );

type Pairs = Record<string, string>;

const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

function collectPair(pair: string, earlier: Pairs = {}): Pairs {
  const cut = pair.indexOf('=');
  if (cut < 1) throw new InvalidArgumentError('Write it as key=value.');
  return { ...earlier, [pair.slice(0, cut)]: pair.slice(cut + 1) };
}

function collectLevel(pair: string, earlier: Pairs = {}): Pairs {
  if (!LEVELS.some((level) => pair.endsWith(`=${level}`))) {
    throw new InvalidArgumentError(`Write it as code=${LEVELS.join('|')}.`);
  }
  return collectPair(pair, earlier);
}

function collectPhases(names: string, earlier: string[] = []): string[] {
  const phases = names.split(',').map((name) => {
    const phase = PHASES.find((each) => each === (PHASE_ALIASES.get(name) ?? name.trim()));
    if (!phase) throw new InvalidArgumentError(`The phases are ${PHASES.join(', ')}.`);
    return phase;
  });
  return [...earlier, ...phases];
}

function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('It must be a non-negative integer.');
  return Number(text);
}

function profilePair(text: string): [string[], string[]] {
  const [before, after, ...rest] = text.split(':').map((side) => side.split(',').filter(Boolean));
  if (!before || !after || rest.length > 0) throw new InvalidArgumentError('Write it as dev:prod.');
  return [before, after];
}

const format = (...choices: string[]): Option =>
  new Option('--format <format>', `the output format (default: ${choices[0]})`).choices(choices);

const fixOption = (flag: string, description: string): Option =>
  new Option(flag, description).conflicts(['watch', 'updateBaseline']);

function withApplicationOptions(command: Command): Command {
  return command
    .option('--entry <file#Class>', 'pick one of several applications')
    .option('--profile <name>', 'activate a profile (repeatable)', collect)
    .option('--set <key=value>', 'set a property (repeatable)', collectPair)
    .option('--env <KEY=value>', 'set an environment variable (repeatable)', collectPair)
    .option('--env-file <file>', 'read environment variables from a file (repeatable)', collect)
    .option('--dotenv <file>', 'like --env-file, but Node itself ignores it', collect)
    .option('--config <file>', "read this file instead of the project's beans.config.json");
}

const onProject = (command: Command): Command =>
  withApplicationOptions(command.argument('[path]', PATH_HELP, '.'));

const withOutputOptions = (command: Command): Command =>
  command.option('--verbose', 'show every row').option('--json', 'print JSON');

/** `finish` is called with the exit code of the command that ran. `args` are the application's. */
export function buildProgram(finish: (exitCode: number) => void, args: string[]): Command {
  const program = new Command('beans')
    .description('Explains the bean graph of a TypeScript project, without running it.')
    .version(VERSION)
    .showHelpAfterError('Run it with --help to see its arguments and options.')
    .hook('preAction', (_, chosen) => void chosen.setOptionValue('args', args))
    .exitOverride();
  const command = (name: string, description: string): Command =>
    program.command(name).description(description);
  const step = async (path: string, options: CommandOptions): Promise<void> =>
    finish(await (await import('./step.js')).step(path, options));

  withOutputOptions(onProject(command('explain', 'show start-up, phase by phase')))
    .option(
      '--phase <name>',
      `show only this phase (repeatable): ${PHASES.join(', ')}`,
      collectPhases,
    )
    .option('--interactive', 'step through it, as "beans step" does')
    .action(async (path: string, options: CommandOptions) =>
      options.interactive
        ? step(path, options)
        : finish(await (await import('./commands.js')).explain(path, options)),
    );

  onProject(
    command('step', 'walk through start-up in the terminal, forwards and backwards'),
  ).action(step);

  withOutputOptions(
    onProject(
      command('why', 'say why a bean exists, or why it does not').argument(
        '<name>',
        'a bean, an alias, a type or a module',
      ),
    ),
  )
    .option('--all', 'show every import chain, not only the shortest')
    .option('--lifecycle', 'list the lifecycle calls on the bean, in order')
    .action(async (name: string, path: string, options: CommandOptions) =>
      finish(await (await import('./commands.js')).why(name, path, options)),
    );

  withOutputOptions(onProject(command('list', 'list the beans')))
    .option('--text <text>', 'only beans with this in their name, type or file')
    .option('--type <name>', 'only beans of this type')
    .option('--module <name>', 'only beans from this module or configuration class')
    .addOption(new Option('--origin <origin>', 'only beans with this origin').choices(ORIGINS))
    .action(async (path: string, options: CommandOptions) =>
      finish(await (await import('./commands.js')).list(path, options)),
    );

  withOutputOptions(onProject(command('check', 'report problems; exit 1 on errors')))
    .addOption(format('text', 'json', 'sarif', 'github'))
    .option('--tests', 'also check the testing modules of Jest and Vitest specs')
    .option('--no-tests', 'do not, even if the config file says so')
    .option('--all-environments', 'also check other profiles, properties and variables')
    .option(
      '--max-environments <number>',
      'how many of those to derive from the code',
      wholeNumber,
      32,
    )
    .option('--rule <code=level>', `set a rule to ${LEVELS.join(', ')} (repeatable)`, collectLevel)
    .option('--max-warnings <number>', 'exit 1 if there are more warnings than this', wholeNumber)
    .option('--baseline <file>', 'hide the findings listed in this file')
    .option('--update-baseline', 'write the current findings to the baseline, and exit 0')
    .addOption(new Option('--watch', 'check again after each change').conflicts('updateBaseline'))
    .addOption(fixOption('--fix', 'fix the problems that have one right answer'))
    .addOption(fixOption('--unsafe', 'with --fix: also make fixes that are design choices'))
    .addOption(fixOption('--dry-run', 'with --fix: print a diff, and write nothing'))
    .hook('preAction', (parsed) => {
      const { fix, unsafe, dryRun } = parsed.opts<CommandOptions>();
      if (!fix && (unsafe || dryRun)) parsed.error('error: --unsafe and --dry-run need --fix');
    })
    .action(async (path: string, options: CommandOptions) =>
      options.watch
        ? finish(await (await import('./watch.js')).watch(path, options))
        : finish(await (await import('./check.js')).check(path, options)),
    );

  command('rules', 'list the rules that "beans check" applies, or explain one')
    .argument('[code]', 'the code of a problem')
    .option('--json', 'print JSON')
    .action(async (code: string | undefined, options: CommandOptions) =>
      finish((await import('./rules.js')).rules(code, options)),
    );

  onProject(command('graph', 'draw the modules or the beans'))
    .addOption(format('mermaid', 'dot', 'svg'))
    .addOption(
      new Option('--of <what>', 'what to draw (default: modules)').choices(['modules', 'beans']),
    )
    .option('--focus <name>', 'draw only what is near this module or bean')
    .option('--depth <number>', 'maximum distance from the focus, or from the root', wholeNumber)
    .option('--libraries', 'show the internals of libraries')
    .option('--all-edges', 'draw every edge, even in a large graph')
    .action(async (path: string, options: CommandOptions) =>
      finish(await (await import('./commands.js')).graph(path, options)),
    );

  onProject(command('explore', 'explore the graph in a browser'))
    .option('--output <file>', 'write the page here (default: in a temporary folder)')
    .option('--no-open', 'do not open the page')
    .action(async (path: string, options: ExploreOptions) =>
      finish(await (await import('./explore.js')).explore(path, options)),
    );

  withOutputOptions(
    withApplicationOptions(
      command('diff', 'compare two projects, saved reports or sets of profiles'),
    ),
  )
    .argument('[before]', 'a project, or a file from "beans explain --json"')
    .argument('[after]', 'the project or file to compare it with')
    .option(
      '--profiles <before:after>',
      'compare one project under two sets of profiles',
      profilePair,
    )
    .addOption(format('text', 'json', 'markdown'))
    .action(
      async (before: string | undefined, after: string | undefined, options: CommandOptions) =>
        finish(await (await import('./diff.js')).diff(before, after, options)),
    );

  withApplicationOptions(command('lsp', 'run the language server, for editors'))
    .option('--stdio', 'use standard input and output, which is the default')
    .addOption(new Option('--clientProcessId <pid>').hideHelp())
    .action(async (options: CommandOptions) => (await import('./lsp.js')).lsp(options));

  onProject(command('run', 'start a Spring-style application'))
    .usage('[options] [path] [-- arguments for the application]')
    .action(async (path: string, options: CommandOptions) =>
      finish(await (await import('./run.js')).run(path, options)),
    );
  for (const each of program.commands.filter((one) => !UNCACHED.includes(one.name()))) {
    each.option('--no-cache', 'neither read nor write the cache');
  }
  return program;
}
