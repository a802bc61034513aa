// Resolves a name that the user typed to beans and modules.
import { frameworkOf } from '../frameworks/index.js';
import { beanName } from '../model/index.js';
import type { AbsentBean, Bean, ConfigurationClass, Report } from '../model/index.js';

const symbolNamed = (description: string): string => `Symbol(${description})`;

/** Finds beans by name or alias. If none matches it tries the class, and then the supertypes. */
export function lookUp(report: Report, name: string): { present: Bean[]; absent: AbsentBean[] } {
  const tests: ((bean: Bean) => boolean)[] = [
    (bean) => [bean.id, bean.name, ...bean.aliases].includes(name),
    (bean) => bean.name === symbolNamed(name),
    (bean) => [bean.type, bean.className, beanName(bean)].includes(name),
    (bean) => bean.supertypes.includes(name),
  ];
  const present =
    tests.map((test) => report.beans.filter(test)).find((beans) => beans.length > 0) ?? [];
  return { present, absent: absentBeans(report, name, present) };
}

function absentBeans(report: Report, name: string, present: Bean[]): AbsentBean[] {
  const recorded = report.absentBeans.filter(
    (bean) =>
      [bean.name, beanName(bean), bean.type, ...(bean.supertypes ?? [])].includes(name) ||
      bean.name === symbolNamed(name),
  );
  // A class is not absent if one import chain skips it but another registers it.
  const place = (bean: Bean | AbsentBean): string => JSON.stringify(bean.origin.links.at(-1));
  const presentPlaces = new Set(present.map(place));
  const absent = recorded.filter((bean) => !presentPlaces.has(place(bean)));
  // If the provider exists, omit its unused declarations, such as in a module that is not imported.
  if (present.length > 0) {
    return absent.filter(({ kind }) => kind !== 'not-imported' && kind !== 'not-provided');
  }
  if (absent.length > 0) return absent;
  return report.scans.flatMap(({ classes, declaredBy, folder, location, step }) =>
    classes
      .filter(
        ({ simpleName, className }) =>
          className === name || simpleName.toLowerCase() === name.toLowerCase(),
      )
      .filter(({ accepted, component }) => !accepted && !component)
      .map(({ simpleName, reason, location: declared }): AbsentBean => {
        const links = [
          { label: `${declaredBy} scans ${folder}`, location },
          { label: simpleName, location: declared },
        ];
        const origin = { kind: 'scan' as const, links };
        return {
          fix: `mark ${simpleName} with @Component(), or return it from a @Bean method`,
          name: simpleName,
          type: simpleName,
          kind: 'scan-filter',
          reason,
          location: declared,
          origin,
          step,
        };
      }),
  );
}

export function knownNames(report: Report): string[] {
  const names = [
    ...report.beans.flatMap((bean) => [beanName(bean), ...bean.aliases, bean.type]),
    ...report.absentBeans.map((bean) => beanName(bean)),
    ...report.configurationClasses.map(({ simpleName }) => simpleName),
  ];
  // Deduplicate ignoring case: a bean's name is usually its class name with a lower-case initial.
  return [
    ...new Map(names.toReversed().map((each) => [each.toLowerCase(), each])).values(),
  ].reverse();
}

/** The application's modules. A framework without modules has configuration classes instead. */
export const modulesOf = (report: Report): ConfigurationClass[] =>
  frameworkOf(report).capabilities.modules ? report.configurationClasses : [];
