import { SpringBootApplication } from 'beanscope';
import { EnableAnimal } from '../lib/zoo/enable-animal';

@SpringBootApplication()
@EnableAnimal({ predators: true })
export class App {}
