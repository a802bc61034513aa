import { resolve } from 'node:path';
import dotenv from 'dotenv';
import type { Host } from '../../host/index.js';
import { CannotAnalyzeError } from '../../model/index.js';

/** The variables in a file that `--env-file` or `--dotenv` names. */
export function readEnvFile(host: Host, path: string): Record<string, string> {
  const { text, failure } = host.read(host.realpath(resolve(path)));
  if (text !== undefined) return dotenv.parse(text);
  throw new CannotAnalyzeError(
    `Cannot read ${path}: ${failure}.`,
    'Specify a file of KEY=value lines.',
  );
}
