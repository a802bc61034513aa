// Each secret here has `hush` in it.
import { describe, expect, test } from 'vitest';
import { maskSource } from '../../src/model/index.js';
import { maskedLine } from '../../src/output/masked-line.js';
import { installed, nestProject, springProject } from '../support/analyze.js';
import { node } from '../support/beans.js';
import { app } from '../support/run.js';

const VARIABLES = {
  API_KEY: 'hush-variable',
  BROKER: 'amqp://guest:hush-url@broker',
  UNRELATED: 'hush-nobody-asks',
};

const spring = () =>
  springProject(
    app(
      `
      @Service() @ConditionalOnProperty({ name: 'admin.token', havingValue: 'hush-wanted' }) class Admin {}
      @Service() @ConditionalOnProperty('api.key') class Client {
        @Value('\${broker}') broker: string;
        @Value('\${mail.password:hush-default}') port: number;
        @Value('\${db.secret}') secret: string;
        @Value('\${db.credentials.user}') user: string;
        @Value('\${given.password}') given: boolean;
        private readonly apiKey = 'hush-neighbour';
      }
      @Service() @ConditionalOnProperty('sms.token') class Sms {}
      @Service() @ConditionalOnResource('file:\${broker}') class Odd {}
      class Loud implements Condition {
        matches(context) { throw new Error('refused ' + context.getEnvironment().getProperty('api.key')); }
      }
      @Service() @Conditional(Loud) class Refused {}
      @Configuration() @ImportResource('beans.xml') class Xml {}
      @Configuration() @PropertySource('\${broker}') class Remote {}`,
      {
        'application.properties':
          'admin.token=hush-other\ndb.secret hush-spaced\\\n  ${unset}\nspring.config.import=https://me:hush-import@config/',
        'application.yml': 'db:\n  credentials:\n    user: hush-nested${unset}',
        'application-prod.yml': 'sms:\n  token: hush-dormant',
        'application-broken.yml': 'db: { user: me, password: hush-flow ]',
        'beans.xml': `<beans><bean class="no#Such"><property name="password" value="hush-xml"/></bean></beans>`,
      },
    ),
  );

const nest = () =>
  installed(
    nestProject({
      '.env': 'DB_PASSWORD=hush-file\nCACHE_URL=redis://:hush-cache@cache',
      'src/app.module.ts': `import { ConfigModule } from '@nestjs/config';
        ConfigModule.forRoot();
        const { DB_PASSWORD, API_KEY, BROKER, CACHE_URL } = process.env;
        @Module({}) class Admin {}
        @Module({}) class Cache {}
        if (DB_PASSWORD.length < 20) throw new Error(\`weak: \${DB_PASSWORD} \${API_KEY} \${BROKER}\`);
        @Injectable() class Client { constructor(@Inject('absent') absent, password = 'hush-parameter') {} }
        @Module({
          imports: [...(process.env.API_KEY === 'hush-compared' ? [Admin] : []), ...(CACHE_URL ? [Cache] : [])],
          providers: [Client, { provide: BROKER, useValue: 1 }, { provide: 'JWT_SECRET', useValue: 'hush-value' }, {
            provide: 'SIGNING_KEY',
            useValue:
              'hush-wrapped' }, undefined],
        })
        export class AppModule {}`,
    }),
  );

const COMMANDS = [
  'explain --verbose',
  'explain --json',
  'why Admin',
  'why Client',
  'list',
  'graph --of beans',
  'check --format sarif',
  'check --format github',
];

describe.each([
  [
    'Spring',
    spring,
    [...COMMANDS, 'why Sms', 'check --profile broken', 'diff --profiles :prod', 'run'],
  ],
  ['NestJS', nest, COMMANDS],
])('in %s', (_, project, commands) => {
  const root = project();

  test.each(commands)('%s shows no secret', (command) => {
    const args = ['bin/beans.js', ...command.split(' '), root, '--set', 'given.password=hush-flag'];
    const { stdout, stderr, status } = node(args, { ...VARIABLES, COLUMNS: '120' });

    expect((stdout + stderr).match(/.*hush.*/g)).toBeNull();
    expect(status).toBeLessThan(2);
  });
});

test.each([
  [`const apiKey = 'x', name = 'y';`, `const apiKey = '******', name = 'y';`],
  [`secret: process.env.JWT ?? "x",`, `secret: process.env.JWT ?? "******",`],
  [`process.env.TOKEN !== 'x'`, `process.env.TOKEN !== '******'`],
  [`secret: config.get('JWT') ?? 'x',`, `secret: config.get('JWT') ?? '******',`],
  [`{ provide: JWT_SECRET, useValue: 'x' }`, `{ provide: JWT_SECRET, useValue: '******' }`],
  [`tokenRequired: 'true', password: ''`, `tokenRequired: 'true', password: ''`],
  [`config.get('DB_PASSWORD', 'x')`, `config.get('DB_PASSWORD', '******')`],
  [`@Inject('TOKEN_STORE') tokens: TokenStore`, `@Inject('TOKEN_STORE') tokens: TokenStore`],
  [`import { TokenService } from './token';`, `import { TokenService } from './token';`],
  [`{ provide: 'TOKEN', inject: ['CONFIG'] }`, `{ provide: 'TOKEN', inject: ['CONFIG'] }`],
  [`secret: config.get('jwt.secret'),`, `secret: config.get('jwt.secret'),`],
])('%s is shown as %s', (source, shown) => {
  expect(maskSource(source)).toBe(shown);
});

test.each([
  ['a.ts', ['const apiKey =', "  'hush';"]],
  ['a.ts', ['secret:', '  process.env.JWT ??', "  'hush',"]],
  ['a.ts', ['secret: process.env.JWT', "  || 'hush',"]],
  ['a.ts', ["provide: 'JWT_SECRET',", "useValue: 'hush',"]],
  ['a.ts', ["useValue: 'hush',", "provide: 'JWT_SECRET',"]],
  ['a.ts', ['config.get(', "  'DB_PASSWORD',", "  'hush',", ')']],
  ['a.ts', ['const token =', "  'hush' +", "  'hush';"]],
  ['a.ts', ['const privateKey = `hush', 'hush', '', '  hush`;', "const name = 'shown';"]],
  ['a.ts', ['class TokenStore {', "  name = given ?? 'shown';"]],
  ['a.ts', ['const hint = `Set the key: `', 'const shown = 1;']],
  ['a.xml', ['<property name="password"', '  value="hush"/>']],
  ['a.xml', ['<property value="hush" name="password"/>']],
  ['a.xml', ['<property name="password">', '  <value>hush</value>', '</property>']],
])('in %s, only the secret of %j is masked', (file, lines) => {
  const shown = lines.map((_, index) => maskedLine(file, lines, index));

  expect(shown).toEqual(lines.map((line) => line.replace('hush', '******')));
});

test.each([
  ['spaces', `key:${' '.repeat(100_000)}`],
  ['escapes', `value='${'\\\\'.repeat(1000)}`],
  ['templates', `value=${'`a`+'.repeat(1000)}`],
])('masking comes to an end on a long run of %s', (_, source) => {
  expect(maskSource(source)).toBe(source);
});
