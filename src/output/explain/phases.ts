/** The sections of `beans explain`, in order, by the names that `--phase` takes. */
export const PHASES = [
  'environment',
  'post-processors',
  'candidates',
  'scan',
  'imports',
  'auto-configuration',
  'conditions',
  'definitions',
  'wiring',
  'lifecycle',
  'problems',
] as const;

export type Phase = (typeof PHASES)[number];
