import { Import } from 'beanscope';
import { WebConfig } from './web-config';

export function EnableWeb() {
  return Import(() => WebConfig);
}
