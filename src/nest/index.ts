import type { Framework } from '../framework.js';
export const nest: Framework = {
  expects: '',
  findApplications: () => [],
  applicationAt: () => undefined,
};
