import { count, limited, linesBlock, remark, type Line } from '../../../model/index.js';
import type { Section } from '../../shared/framework.js';
import { propertiesRead } from '../../shared/views/properties.js';

export const environment: Section = {
  name: 'environment',
  heading: 'Environment',
  empty: 'No properties were read.',
  blocks(report, verbosity) {
    const { activeProfiles, propertySources } = report.environment;
    const { shown, omitted } = limited(propertySources, verbosity);
    const sources = shown.map(({ name, size }, index): Line => ({
      indent: 1,
      marker: `${index + 1}.`,
      text: [name, size === undefined ? '' : remark(count(size, 'property', 'properties'))],
    }));
    return [
      linesBlock([{ text: `Active profiles: ${activeProfiles.join(', ') || 'none'}` }]),
      linesBlock([
        { text: 'Property sources, highest precedence first:' },
        ...sources,
        { omitted },
      ]),
      ...propertiesRead('Properties that start-up reads:', report, verbosity),
    ];
  },
};
