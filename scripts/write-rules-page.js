import { writeFileSync } from 'node:fs';
import { RULES } from '../dist/frameworks/index.js';
import { rulesAsMarkdown } from '../dist/output/rules.js';

writeFileSync(new URL('../docs/rules.md', import.meta.url), rulesAsMarkdown(RULES));
