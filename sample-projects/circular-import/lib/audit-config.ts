import { Configuration } from 'beanscope';
import { EnableWeb } from './enable-web';

// @EnableWeb() is a composed annotation that imports WebConfig, which closes the cycle.
@Configuration()
@EnableWeb()
export class AuditConfig {}
