import { ConfigurationProperties, type Duration } from 'beanscope';

@ConfigurationProperties('server')
export class ServerProperties {
  host = 'localhost';
  port = 8080;
  requestTimeout: Duration = 60_000;
}
