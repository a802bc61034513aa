export const EXIT = {
  ok: 0,
  /** `check` found errors, `why` does not know the name, or `run` failed to start. */
  negative: 1,
  /** The project could not be analysed, or the command line is invalid. */
  cannotAnalyze: 2,
} as const;
