import { Host } from '../host/index.js';
import { serve } from '../lsp/server.js';
import { applicationOptions, type CommandOptions } from './options.js';
import { VERSION } from './version.js';

export function lsp(options: CommandOptions): void {
  serve(applicationOptions(new Host(), options), VERSION);
}
