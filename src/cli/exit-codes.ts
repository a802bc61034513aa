export const EXIT = {
  ok: 0,
  /** `check` found errors, `why` does not know the name, or `run` failed to start. */
  negative: 1,
  /** Also for a command line that makes no sense. */
  cannotAnalyze: 2,
} as const;
