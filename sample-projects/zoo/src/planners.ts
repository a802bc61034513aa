// A chain of post-processors. Each one that another registers takes one more iteration.
import {
  Component,
  RootBeanDefinition,
  type BeanDefinitionRegistry,
  type BeanDefinitionRegistryPostProcessor,
  type BeanFactoryPostProcessor,
  type ConfigurableListableBeanFactory,
} from 'beanscope';
import { Chicken } from '../lib/zoo/animals';

@Component()
export class ZooPlanner implements BeanDefinitionRegistryPostProcessor {
  postProcessBeanDefinitionRegistry(registry: BeanDefinitionRegistry): void {
    registry.registerBeanDefinition('farmPlanner', new RootBeanDefinition(FarmPlanner));
  }
}

export class FarmPlanner implements BeanDefinitionRegistryPostProcessor {
  postProcessBeanDefinitionRegistry(registry: BeanDefinitionRegistry): void {
    for (const colour of ['brown', 'white']) {
      registry.registerBeanDefinition(`${colour}Chicken`, new RootBeanDefinition(Chicken));
    }
  }
}

/** Runs once all definitions are there, and lets the snake sleep until somebody asks for it. */
@Component()
export class WinterPlanner implements BeanFactoryPostProcessor {
  postProcessBeanFactory(beanFactory: ConfigurableListableBeanFactory): void {
    beanFactory.getBeanDefinition('snake').setLazyInit(true);
  }
}
