// Breaks a NestJS application in seeded ways, and counts what is detected and what `--fix` repairs:
// `npm run bench:fix -- <checkout> [--count 50] [--seed 1] [--save folder]`. It edits only overlays.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import fc from 'fast-check';
import ts from 'typescript';
import { Fixer } from '../dist/session/fixing/fixer.js';
import { problemsOf, regressions } from '../dist/session/fixing/trial.js';
import { Session } from '../dist/session/session.js';
import { printTable } from './measure.js';

const KINDS = ['exports', 'imports', 'providers', 'decorator', 'import type'];

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    count: { type: 'string', default: '50' },
    seed: { type: 'string', default: '1' },
    save: { type: 'string' },
  },
});

const session = await Session.open(resolve(process.env.INIT_CWD ?? '.', positionals[0] ?? '.'));
const analyze = () => session.analyze({ env: {} }, 'check');
const sound = analyze();

const decoratorName = ({ expression }) => expression.expression?.getText();

function droppedEntries(decorator) {
  const lists = decorator.expression.arguments[0]?.properties ?? [];
  return lists
    .filter(({ name, initializer }) => KINDS.includes(name?.text) && initializer?.elements)
    .flatMap(({ name, initializer: { elements } }) =>
      elements.map((element, index) => ({
        kind: name.text,
        what: element.getText().split('\n')[0],
        range: [element.pos, elements[index + 1]?.pos ?? elements.end],
      })),
    );
}

/** Puts `type` before the import of each class that a constructor injects by its type alone. */
function erasedImports(tree, constructor) {
  const injected = constructor.parameters
    .filter((parameter) => !ts.getDecorators(parameter))
    .map(({ type }) => type?.getText());
  return tree.statements
    .flatMap((statement) => statement.importClause?.namedBindings?.elements ?? [])
    .filter(({ name }) => injected.includes(name.text))
    .map((specifier) => ({
      kind: 'import type',
      what: specifier.getText(),
      range: [specifier.getStart(), specifier.getStart()],
      inserted: 'type ',
    }));
}

function breakagesIn(path) {
  const { text } = session.host.read(path);
  const tree = ts.createSourceFile(path, text, ts.ScriptTarget.Latest, true);
  const found = tree.statements.filter(ts.isClassDeclaration).flatMap((type) => {
    const constructor = type.members.find(ts.isConstructorDeclaration);
    const ofDecorators = (ts.getDecorators(type) ?? []).flatMap((decorator) => {
      if (decoratorName(decorator) === 'Module') return droppedEntries(decorator);
      const range = [decorator.getStart(), decorator.end];
      const isInjectable = decoratorName(decorator) === 'Injectable';
      return isInjectable ? [{ kind: 'decorator', what: type.name.text, range }] : [];
    });
    return [...ofDecorators, ...(constructor ? erasedImports(tree, constructor) : [])];
  });
  return found.map(({ range: [start, end], inserted = '', ...rest }) => ({
    ...rest,
    path,
    text: text.slice(0, start) + inserted + text.slice(end),
  }));
}

/** The same number of each kind, from the files that declare a module or a bean. */
function chooseBreakages() {
  const files = sound.reports
    .flatMap(({ beans, configurationClasses }) => [...beans, ...configurationClasses])
    .flatMap(({ location }) => location?.file ?? [])
    .filter((file) => !file.includes('node_modules'));
  const all = [...new Set(files)].sort().flatMap((file) => breakagesIn(join(sound.root, file)));
  return KINDS.flatMap((kind) => {
    const ofKind = all.filter((each) => each.kind === kind);
    const length = Math.min(ofKind.length, Number(values.count) / KINDS.length);
    const subsets = fc.shuffledSubarray(ofKind, { minLength: length, maxLength: length });
    return fc.sample(fc.noBias(subsets), { seed: Number(values.seed), numRuns: 1 })[0];
  });
}

/** A class without its decorator gets `undefined` for its parameters, which is a warning. */
function faultsOf(analysis) {
  const undecorated = (problems) => problems.filter(({ code }) => code === 'missing-decorator');
  const [before, after] = [problemsOf(sound), problemsOf(analysis)];
  return [...regressions(before, after), ...undecorated(after).slice(undecorated(before).length)];
}

function outcomeOf() {
  if (faultsOf(analyze()).length === 0) return { outcome: 'not reported', files: [] };
  for (const allowsUnsafe of [false, true]) {
    const fixer = new Fixer(session.host, { analyze, wanted: faultsOf, allowsUnsafe });
    const { after, files } = fixer.run();
    const outcome = allowsUnsafe ? 'repaired with --unsafe' : 'repaired';
    if (faultsOf(after).length === 0) return { outcome, files };
  }
  return { outcome: 'not repaired', files: [] };
}

/** Keeps the files as they ended up, so that they can be started on real NestJS. */
function save(name, files) {
  for (const { path, after } of files) {
    const copy = join(values.save, name.replaceAll(' ', '-'), relative(sound.root, path));
    mkdirSync(dirname(copy), { recursive: true });
    writeFileSync(copy, after);
  }
}

const results = chooseBreakages().map(({ kind, what, path, text }, index) => {
  session.host.setOverlay(path, text);
  const { outcome, files } = outcomeOf();
  session.host.setOverlay(path, undefined);
  console.log(`${index} ${outcome}: ${kind} ${what} in ${relative(sound.root, path)}`);
  if (values.save) save(`${index} ${outcome}`, [{ path, after: text }, ...files]);
  return { kind, outcome };
});

const OUTCOMES = ['not reported', 'repaired', 'repaired with --unsafe', 'not repaired'];
const countOf = (kind, outcome) =>
  String(results.filter((each) => each.kind === kind && each.outcome === outcome).length);
printTable(
  ['', ...OUTCOMES],
  KINDS.map((kind) => [kind, ...OUTCOMES.map((outcome) => countOf(kind, outcome))]),
);
