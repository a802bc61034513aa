import 'reflect-metadata';
import { Container } from 'inversify';
import { kitchen } from './kitchen';
import { Bell, SmsNotifier } from './notifiers';
import { readSettings, type Settings } from './settings';
import { Counter, MonthlyReport, Takings } from './shop';
import { TOKENS } from './tokens';

const container = new Container({ defaultScope: 'Singleton' });
container.bind(TOKENS.Settings).toDynamicValue(readSettings);
container.load(kitchen);

container.bind(TOKENS.Notifier).to(Bell);
if (container.get<Settings>(TOKENS.Settings).smsGateway) {
  container.bind(TOKENS.Notifier).to(SmsNotifier);
}

for (const type of [Counter, Takings, MonthlyReport]) container.bind<object>(type).toSelf();

container.get(Counter).order('rye loaf');
