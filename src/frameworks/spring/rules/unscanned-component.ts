import type { Application, Location, Remedy } from '../../../model/index.js';
import { lines, type Rule } from '../../shared/rule.js';
import { fromVocabulary } from './vocabulary-export.js';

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

  find({ absentBeans, problems, application }) {
    // An unknown might be the scan or import that registers the component.
    if (problems.some(({ code }) => code === 'unknown')) return [];
    return absentBeans
      .filter(({ kind, leftOutWith }) => kind === 'unscanned' && !leftOutWith)
      .map(({ type, location }) => ({
        key: ['class', type],
        message: `${type} is a component, but no scan reaches it and nothing imports it.`,
        help: `Move it into a scanned folder, @Import(${type}), or remove its decorator.`,
        remedies: location && [importing(application, type, location)],
        location,
      }));
  },
};

/** The class may just as well be unused, so this is a design choice. */
function importing({ name, location: at }: Application, type: string, writtenAt: Location): Remedy {
  const decorator = fromVocabulary('Import');
  return {
    title: `Import ${type} into ${name}`,
    safe: false,
    changes: at ? [{ kind: 'decorate', at, decorator, argument: [{ writtenAt }] }] : [],
  };
}
