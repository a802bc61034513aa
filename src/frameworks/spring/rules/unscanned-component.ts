import { lines, type Rule } from '../../shared/rule.js';

const AUDIT = lines('@Service()', 'export class Audit {}');

export const unscannedComponent: Rule = {
  code: 'unscanned-component',
  framework: 'spring',
  severity: 'warning',
  summary: 'A component lies where no scan reaches, and nothing imports it.',
  explanation:
    'It never becomes a bean. A class that code or XML names, or that the scan of another application or profile covers, is not reported.',
  wrong: { 'lib/audit.ts': AUDIT },
  right: { 'src/audit.ts': AUDIT },

  find({ absentBeans, problems }) {
    // What could not be worked out may be the very scan or import.
    if (problems.some(({ code }) => code === 'unknown')) return [];
    return absentBeans
      .filter(({ kind, leftOutWith }) => kind === 'unscanned' && !leftOutWith)
      .map(({ type, location }) => ({
        key: ['class', type],
        message: `${type} is a component, but no scan reaches it and nothing imports it.`,
        help: `Move it below a scanned folder, @Import(${type}), or remove its decorator.`,
        location,
      }));
  },
};
