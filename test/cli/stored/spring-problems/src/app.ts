import * as s from 'beanscope';

@s.SpringBootApplication()
class App {}

class Clock {}
class Ledger {}
class Sender {}
interface Store {}

@s.Repository() class Disk implements Store {}
@s.Repository() class Memory implements Store {}

@s.Service()
class Orders {
  constructor(clock: Clock, ledger: Ledger, store: Store) {}
}

@s.Service()
class Server {
  @s.Value('${port}') port!: number;
  @s.Value('${host}') host!: string;
}

@s.Service() class Hen { constructor(egg: Egg) {} }
@s.Service() class Egg { constructor(hen: Hen) {} }

class AtNight implements s.Condition {
  matches() { return new Date().getHours() < 6; }
}
@s.Component() @s.Conditional(AtNight) class Backup {}

class Tuner implements s.BeanFactoryPostProcessor {
  postProcessBeanFactory() {}
}
@s.Configuration()
class TuningConfig {
  @s.Bean() tuner(): Tuner { return new Tuner(); }
}

@s.Configuration({ proxyBeanMethods: false })
@s.AutoConfigureAfter(TuningConfig)
class MailConfig {
  @s.Bean() @s.ConditionalOnBean(Sender) mailer(): object { return {}; }
  @s.Bean() sender(): Sender { return new Sender(); }
  @s.Bean() outbox(): Sender[] { return [this.sender()]; }
}
