const SEED = 20_261_220;

/** Settings for fast-check that give the same cases each time, unless `SEED` or `RUNS` is set. */
export const seeded = (runs: number) => ({
  seed: Number(process.env.SEED ?? SEED),
  numRuns: Number(process.env.RUNS ?? runs),
});
