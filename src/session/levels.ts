import type { Severity } from '../model/index.js';

export const LEVELS = ['off', 'info', 'warning', 'error'] as const;

/** The severity that the user chose for rules, by code. */
export type Levels = Readonly<Record<string, Severity | 'off'>>;
