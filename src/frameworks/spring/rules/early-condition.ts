import { list, withoutPath } from '../../../model/index.js';
import { fixedBy, lines, type Rule } from '../../shared/rule.js';

const SENDER = '  @Bean() sender(): Sender { return new Sender(); }';
const MAILER = lines(
  '  @Bean() @ConditionalOnBean(Sender)',
  '  mailer(): Mailer { return new Mailer(); }',
);

export const earlyCondition: Rule = {
  code: 'early-condition',
  framework: 'spring',
  severity: 'warning',
  summary: 'A bean condition is asked before the bean that it looks for is registered.',
  explanation:
    'A bean condition sees only the definitions that are there at that moment. So a bean is left out although what it needs does come, or a fallback is kept beside the real thing.',
  ...fixedBy(
    {
      'src/config.ts': lines(
        'class Sender {}',
        'class Mailer {}',
        '',
        '@Configuration()',
        'class MailConfig {',
        MAILER,
        SENDER,
        '}',
      ),
    },
    lines(MAILER, SENDER),
    lines(SENDER, MAILER),
  ),

  find({ conditions }) {
    return conditions.flatMap(({ condition, target, outcome, facts, location, step }) => {
      const later = facts.filter(({ kind }) => kind === 'bean-later');
      // A condition that fails on something else as well would fail at any time.
      if (later.length === 0 || (outcome === 'no-match' && later.length < facts.length)) return [];
      const names = list(later.map(({ bean = '' }) => withoutPath(bean)));
      const verdict = outcome === 'match' ? 'matches only' : 'does not match';
      return {
        key: ['condition', target],
        message: `${condition} on ${target} ${verdict} because it is asked before ${names} ${later.length > 1 ? 'are' : 'is'} registered.`,
        help: `Have ${names} registered first, or move the condition to an auto-configuration that comes after.`,
        location,
        related: later.map((fact) => ({ message: fact.message, location: fact.location })),
        step,
      };
    });
  },
};
