import type { ConfigurationMode } from '../../../model/index.js';
import type { BeanDefinition } from '../bean-definition.js';
import type { Context } from '../context.js';
import type { ClassMetadata } from '../metadata/class-metadata.js';
import { annotatedOrder } from '../ordering.js';

export interface Detection {
  mode: ConfigurationMode | null;
  reason: string;
  isPlainComponent?: boolean;
}

const STEREOTYPES = new Set(['Component', 'Service', 'Repository', 'Controller']);
const INDICATORS = ['Component', 'ComponentScan', 'Import', 'ImportResource'] as const;

export function configurationModeOf(type: ClassMetadata): Detection {
  const { annotations } = type;
  const configuration = annotations.find('Configuration');
  if (configuration) {
    const written = `@${configuration.root.name}`;
    if (configuration.flag('proxyBeanMethods')) return { mode: 'full', reason: written };
    return { mode: 'lite', reason: `${written}, with proxyBeanMethods false` };
  }
  const indicator =
    INDICATORS.map((name) => annotations.find(name)).find(Boolean) ??
    annotations.find('EnableAutoConfiguration');
  if (indicator) {
    const { name } = indicator.root;
    return {
      mode: 'lite',
      reason: `@${name}`,
      isPlainComponent: STEREOTYPES.has(name) || undefined,
    };
  }
  if (type.beanMethods.length > 0) return { mode: 'lite', reason: 'it has @Bean methods' };
  return { mode: null, reason: 'nothing marks it as a configuration' };
}

/** Spring's `checkConfigurationClassCandidate`, which also marks the definition with its mode. */
export function checkCandidate(
  context: Context,
  definition: BeanDefinition,
): Detection | undefined {
  const { beanClass, origin } = definition;
  if (!beanClass || definition.factoryMethod) return undefined;
  const isFromCode = ['registrar', 'post-processor', 'initializer'].includes(origin.kind);
  const isProcessor =
    context.roles.has(beanClass.type, 'BeanFactoryPostProcessor') ||
    context.roles.has(beanClass.type, 'BeanPostProcessor');
  const detection: Detection =
    isFromCode && isProcessor
      ? { mode: null, reason: 'a post-processor registered from code is never parsed' }
      : configurationModeOf(beanClass);
  definition.mode = detection.mode ?? undefined;
  return detection;
}

export function recordCandidate(
  context: Context,
  bean: string,
  type: ClassMetadata,
  detection: Detection,
  round: number,
): void {
  const { simpleName, location } = type;
  const order = annotatedOrder(type);
  context.result.candidates.push({ bean, simpleName, ...detection, order, round, location });
}
