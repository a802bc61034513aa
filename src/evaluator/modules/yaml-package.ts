// The `yaml` package parses with generators that have effects, which the evaluator cannot follow.
// Its `parse` is answered by beanscope's own copy of the package instead.
import { parse } from 'yaml';
import { tooDeepAt } from '../../source/formats/yaml.js';
import { defineMethods, fromHost } from '../builtins/define.js';
import { knownText } from '../operations/conversions.js';
import type { Run } from '../run/run.js';
import type { ObjectValue, Value } from '../values/index.js';

/** The file of version 2 that defines `parse`. */
export const YAML_API = '/node_modules/yaml/dist/public-api.js';

export function yamlApi(run: Run): ObjectValue {
  const exports = run.create.object();
  defineMethods(run, exports, {
    parse: (_, [text, ...options]) =>
      options.every((option) => option === undefined)
        ? parseText(run, knownText(run, text))
        : run.cursor.unsupported('options of the yaml package'),
  });
  exports.unknownProperties = run.cursor.unsupported('this part of the yaml package').cause;
  exports.safeFromUnknownCode = true;
  return exports;
}

function parseText(run: Run, text: string): Value {
  run.budget.tick(text.length);
  if (tooDeepAt(text) !== undefined) run.budget.exceed('this YAML is nested too deeply to follow');
  let data: unknown;
  try {
    data = parse(text, { logLevel: 'error' });
  } catch {
    // The parser's own message quotes the text, which may hold a secret.
    run.errors.raise('SyntaxError', 'The text is not valid YAML');
  }
  return fromHost(run, data);
}
