// What an analysis asked of its host, and a digest of the answers.
import { createHash } from 'node:crypto';
import type { FileContent, Host, ReadOptions, VariableValues } from '../../host/index.js';
import { looksSecret } from '../../model/index.js';

/** The inputs of an analysis, without what was found. */
export interface Questions {
  files: [path: string, options?: ReadOptions][];
  probes: string[];
  listings: string[];
  realpaths: string[];
  variables: string[];
  listsVariables: boolean;
}

/** A look-up may compare several sets of questions, which have most files in common. */
const digests = new WeakMap<FileContent, string>();

export function questionsTo(host: Host): Questions {
  const asked: Questions = {
    files: [],
    probes: [],
    listings: [],
    realpaths: [],
    variables: [],
    listsVariables: false,
  };
  for (const input of host.inputs()) {
    switch (input.kind) {
      case 'file':
        asked.files.push(input.options ? [input.path, input.options] : [input.path]);
        break;
      case 'probe':
        asked.probes.push(input.path);
        break;
      case 'listing':
        asked.listings.push(input.path);
        break;
      case 'realpath':
        asked.realpaths.push(input.path);
        break;
      case 'variable':
        asked.variables.push(input.name);
        break;
      case 'variable-names':
        asked.listsVariables = true;
        break;
      default:
        input satisfies never;
    }
  }
  return asked;
}

/**
 * A digest of the questions and their answers. The host of an analysis repeats the answers that it
 * gave, even if a file has changed since. A new host gives those of the disk as it is now.
 */
export function fingerprint(asked: Questions, host: Host, variables: VariableValues): string {
  const listingOf = (folder: string): unknown => {
    const { entries, failure } = host.list(folder);
    return [[...entries], failure];
  };
  const answers = [
    asked.files.map(([path, options]) => digestOf(host.read(path, options))),
    asked.probes.map((path) => host.kindOf(path)),
    asked.listings.map(listingOf),
    asked.realpaths.map((path) => host.realpath(path)),
    variableAnswers(asked, variables),
  ];
  return sha256(JSON.stringify([asked, answers]));
}

function digestOf(content: FileContent): string {
  const { text = '', failure, guessedLine } = content;
  const digest = digests.get(content) ?? JSON.stringify([sha256(text), failure, guessedLine]);
  digests.set(content, digest);
  return digest;
}

/**
 * The evaluator copies all variables into its `process.env`, and three things about that copy
 * matter without a recorded read: secret values are masked wherever they appear, a name such as
 * `toString` hides an inherited method, and the number of variables is charged to budgets.
 */
function variableAnswers(asked: Questions, variables: VariableValues): unknown {
  const values = new Map(Object.entries(variables).filter(([, value]) => value !== undefined));
  const names = [...values.keys()];
  const mattersUnread = (name: string): boolean => looksSecret(name) || name in Object.prototype;
  return [
    [...asked.variables, ...names.filter(mattersUnread)].map((name) => [name, values.get(name)]),
    asked.listsVariables ? names : names.length,
  ];
}

const sha256 = (text: string): string => createHash('sha256').update(text).digest('base64');
