// A chain of post-processors. ZooPlanner registers FarmPlanner, which runs in the next iteration.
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

/** Runs after all definitions are registered. Makes the snake lazy: it is created on first use. */
@Component()
export class WinterPlanner implements BeanFactoryPostProcessor {
  postProcessBeanFactory(beanFactory: ConfigurableListableBeanFactory): void {
    beanFactory.getBeanDefinition('snake').setLazyInit(true);
  }
}
