import { SpringBootApplication } from 'beanscope';
import { EnableWeb } from '../lib/enable-web';

@SpringBootApplication()
@EnableWeb()
export class App {}
