import { lines, type Rule } from '../../shared/rule.js';

const AUDIT = lines('@Service()', 'export class Audit {}');

export const unscannedComponent: Rule = {
  code: 'unscanned-component',
  framework: 'spring',
  severity: 'warning',
  summary: 'A component is outside every scanned folder, and nothing imports it.',
  explanation:
    'It never becomes a bean. A class is not reported if code or XML refers to it, or if another application or profile scans it.',
  wrong: { 'lib/audit.ts': AUDIT },
  right: { 'src/audit.ts': AUDIT },

  find({ absentBeans, problems }) {
    // An unknown might be the scan or import that registers the component.
    if (problems.some(({ code }) => code === 'unknown')) return [];
    return absentBeans
      .filter(({ kind, leftOutWith }) => kind === 'unscanned' && !leftOutWith)
      .map(({ type, location }) => ({
        key: ['class', type],
        message: `${type} is a component, but no scan reaches it and nothing imports it.`,
        help: `Move it into a scanned folder, @Import(${type}), or remove its decorator.`,
        location,
      }));
  },
};
