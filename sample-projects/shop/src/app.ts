import { SpringBootApplication } from 'beanscope';
import { FaxAutoConfiguration } from 'mail-starter';

@SpringBootApplication({ exclude: [FaxAutoConfiguration] })
export class ShopApplication {}
