// @EnableAnimal imports a plain class, a configuration class, a selector and a registrar.
import {
  Bean,
  compose,
  Configuration,
  Import,
  RootBeanDefinition,
  type AnnotationMetadata,
  type BeanDefinitionRegistry,
  type ImportBeanDefinitionRegistrar,
  type ImportSelector,
} from 'beanscope';
import { Cat, Dog, Snake, Tiger } from './animals';

@Configuration()
class CatConfig {
  @Bean()
  cat(): Cat {
    return new Cat();
  }
}

class TigerSelector implements ImportSelector {
  selectImports(metadata: AnnotationMetadata) {
    return metadata.getAnnotationAttributes('EnableAnimal')?.predators ? [Tiger] : [];
  }
}

class SnakeRegistrar implements ImportBeanDefinitionRegistrar {
  registerBeanDefinitions(_metadata: AnnotationMetadata, registry: BeanDefinitionRegistry): void {
    registry.registerBeanDefinition('snake', new RootBeanDefinition(Snake));
  }
}

// The parameters are the annotation's attributes, which TigerSelector reads by name.
// eslint-disable-next-line @typescript-eslint/no-unused-vars
export const EnableAnimal = ({ predators = false } = {}) =>
  compose(Import(Dog, CatConfig, TigerSelector, SnakeRegistrar));
