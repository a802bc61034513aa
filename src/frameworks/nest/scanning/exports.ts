// Reads and checks the entries of a module's `exports`.
import { ClassValue, FunctionValue, ObjectValue } from '../../../evaluator/index.js';
import { PromiseValue, Unknown, type Value } from '../../../evaluator/index.js';
import type { Remedy } from '../../../model/index.js';
import type { Context } from '../context.js';
import { ALREADY_REPORTED, type Entry, type NestModule } from '../graph.js';
import { isInEveryModule } from '../injection/built-ins.js';
import { modulesExporting } from '../injection/other-modules.js';
import { addTo, classCode, importing, remedy } from '../list-changes.js';
import { KEYS } from '../loading/primitives.js';
import { reportEntry } from './entry-problems.js';
import { moduleClassOf } from './scanner.js';

export function addExport(context: Context, module: NestModule, entry: Entry): void {
  const { value } = entry;
  const isObject = value instanceof ObjectValue && !(value instanceof FunctionValue);
  const named = isObject
    ? (context.evaluator.get(value, 'provide') ?? moduleClassOf(context, value) ?? value)
    : value;
  for (const each of context.expand({ ...entry, value: named })) {
    const token = each.value;
    if (token instanceof Unknown) {
      context.addGap(module, 'exports', token, entry.location);
      continue;
    }
    module.exports.set(token, each);
    const isKnown =
      token === module.type ||
      isInEveryModule(context, token) ||
      module.providers.has(token) ||
      module.imports.some((edge) => edge.module.type === token);
    if (!isKnown) reportUnknownExport(context, module, each);
  }
}

function reportUnknownExport(context: Context, module: NestModule, entry: Entry): void {
  const token = entry.value;
  const isModule = token instanceof ObjectValue && context.metadata(KEYS.module, token) === true;
  const gaps = module.gaps.filter(
    ({ list }) =>
      list === 'providers' || (list === 'imports' && !(context.isOwnClass(token) && !isModule)),
  );
  if (gaps.length > 0 || entry.uncertainty || context.reportedTokens.has(token)) return;
  context.reportedTokens.add(token);
  if (token instanceof PromiseValue) {
    module.gaps.push({ list: 'exports', cause: ALREADY_REPORTED, location: entry.location });
    return reportEntry(context, module, entry, {
      code: 'unknown-export',
      key: ['promise', module.name],
      message: `${module.name} exports a promise, but NestJS does not await exports.`,
      help: 'Export the module class instead.',
    });
  }
  const name = context.nameOf(token);
  const source = module.imports.find((edge) =>
    context.listOf(edge.module, 'exports').some(({ value }) => value === token),
  );
  if (isModule) {
    module.gaps.push(
      { list: 'imports', cause: ALREADY_REPORTED, location: entry.location },
      { list: 'exports', cause: ALREADY_REPORTED, location: entry.location },
    );
  }
  const help = source
    ? `Export ${source.module.name}, which exports ${name}.`
    : `Add ${name} to its "${isModule ? 'imports' : 'providers'}", or remove it from "exports".`;
  reportEntry(context, module, entry, {
    code: 'unknown-export',
    key: ['token', module.name, name],
    message: `${module.name} exports ${name}, which it neither provides nor imports as a module.`,
    help,
    remedies: source ? reExporting(context, entry, source.module) : listing(context, module, token),
  });
}

function reExporting(context: Context, { location: at }: Entry, source: NestModule): Remedy[] {
  const code = classCode(context, source.type);
  // This also exports whatever else that module does.
  return remedy(
    `Export ${source.name} instead`,
    false,
    at && code && { kind: 'replace', at, code },
  );
}

function listing(context: Context, module: NestModule, token: Value): Remedy[] {
  const code = classCode(context, token);
  const name = context.nameOf(token);
  if (token instanceof ClassValue && context.metadata(KEYS.module, token) === true) {
    const title = `Add ${name} to the imports of ${module.name}`;
    // A library's module usually has to be configured, as by `forRoot()`.
    return importing(context, module, code, { title, safe: context.isOwnClass(token) });
  }
  const isComponent = context.isOwnClass(token) && token.decorators.length > 0;
  const change = isComponent ? addTo(context, module, 'providers', code) : undefined;
  const isNew = modulesExporting(context, token).length === 0;
  return remedy(`Add ${name} to the providers of ${module.name}`, isNew, change);
}
