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
  summary: 'A bean condition is evaluated before the bean that it looks for is registered.',
  explanation:
    'A bean condition sees only the definitions registered so far. A bean can therefore be left out although its dependency is registered later, or a fallback can be kept alongside the bean that should replace it.',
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
      // If the condition also fails for another reason, the order makes no difference.
      if (later.length === 0 || (outcome === 'no-match' && later.length < facts.length)) return [];
      const names = list(later.map(({ bean = '' }) => withoutPath(bean)));
      const verdict = outcome === 'match' ? 'matches only' : 'does not match';
      return {
        key: ['condition', target],
        message: `${condition} on ${target} ${verdict} because it is evaluated before ${names} ${later.length > 1 ? 'are' : 'is'} registered.`,
        help: `Register ${names} first, or move the condition to a later auto-configuration.`,
        location,
        related: later.map((fact) => ({ message: fact.message, location: fact.location })),
        step,
      };
    });
  },
};
