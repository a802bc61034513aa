import { Configuration } from 'beanscope';
import { EnableWeb } from './enable-web';

// The link that closes the ring is hidden in a composed annotation.
@Configuration()
@EnableWeb()
export class AuditConfig {}
