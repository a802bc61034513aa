// How the containers that resolve on demand are presented. This file loads no compiler.
import { count } from '../../model/index.js';
import type { Framework } from '../shared/framework.js';
import { MODULE_SECTIONS } from '../shared/views/modules.js';
import { describeWith, effectsOf, needsOf } from '../shared/views/steps.js';

type Particulars = Pick<Framework, 'name' | 'title' | 'loadEngine' | 'rules'> & {
  /** Says how a request is answered. */
  lookUp: string;
};

export function binderFramework({ lookUp, ...particulars }: Particulars): Framework {
  return {
    ...particulars,
    startCommand: 'npm start',
    moduleNoun: ['container', 'containers and modules'],
    capabilities: {
      profiles: false,
      properties: false,
      modules: true,
      requestScope: false,
      conditionSteps: false,
    },
    sections: MODULE_SECTIONS,
    conditionsOf: ({ id }, { conditions }) => conditions.filter(({ bean }) => bean === id),
    describeStep: describeWith({
      container: ({ subject = '' }, { classes, report }) => {
        const own = report.beans.filter(({ origin }) => origin.from === subject);
        const isChild = classes.get(subject)?.importChains[0]?.from !== undefined;
        const start = isChild
          ? "A child container sees its parent's beans too."
          : 'The container starts empty.';
        return `${start} By the end of start-up it has ${count(own.length, 'bean')} outside modules.`;
      },
      module: (step, trace) =>
        `The container calls the module's function. ${effectsOf(step, trace)}`,
      definition: ({ subject = '', effects }, { beans }) => {
        if (effects[0]?.change === 'removed') return 'Requests no longer find it.';
        const call = beans.get(subject)?.origin.links.at(-1)?.label;
        return call
          ? `It comes from ${call}. Nothing is created or checked until it is asked for.`
          : 'It is removed again later.';
      },
      resolve: lookUp,
      create: ({ subject = '' }, { beans }) =>
        `It is asked for the first time. ${needsOf(beans.get(subject))}`,
    }),
  };
}
