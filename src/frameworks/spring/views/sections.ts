import type { Section } from '../../shared/framework.js';
import { conditions } from '../../shared/views/conditions.js';
import { autoConfiguration } from './auto-configuration.js';
import { candidates, scans } from './candidates.js';
import { definitions } from './definitions.js';
import { environment } from './environment.js';
import { events } from './events.js';
import { importTree } from './import-tree.js';
import { lifecycle } from './lifecycle.js';
import { postProcessors } from './post-processors.js';
import { wiring } from './wiring.js';

export const SECTIONS: Section[] = [
  environment,
  postProcessors,
  candidates,
  scans,
  importTree,
  autoConfiguration,
  conditions,
  definitions,
  wiring,
  events,
  lifecycle,
];
