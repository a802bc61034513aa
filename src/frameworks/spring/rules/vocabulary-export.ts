import type { PackageExport } from '../../../model/index.js';

export const fromVocabulary = (name: string): PackageExport => ({ name, from: 'beanscope' });
