import { Configuration, Import } from 'beanscope';
import { AuditConfig } from './audit-config';

@Configuration()
@Import(() => AuditConfig)
export class SecurityConfig {}
