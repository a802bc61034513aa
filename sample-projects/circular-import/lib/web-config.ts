import { Configuration, Import } from 'beanscope';
import { SecurityConfig } from './security-config';

@Configuration()
@Import(() => SecurityConfig)
export class WebConfig {}
