// Projects with each kind of file that is read.
import { NEST_MAIN, NEST_TSCONFIG } from './analyze.js';

/** Each kind of file decides one bean, by a value that is not ASCII. */
export const SPRING = {
  'tsconfig.json': `{
    // Comments and trailing commas, as tsc takes them.
    "extends": "./tsconfig.base.json",
  }`,
  'tsconfig.base.json': '{ "compilerOptions": { "paths": { "@é/*": ["./lib/*"] } } }\n',
  'package.json': '{ "name": "café", "type": "module", "dependencies": { "beanscope": "*" } }\n',
  'beans.config.json': '{\n  "properties": { "from.config": "größe" }\n}\n',
  'application.properties': 'from.properties=größe\nspring.profiles.active=prod\n',
  'config/application.yml':
    'from.yaml: no\n---\nspring.config.activate.on-profile: prod\nfrom:\n  yaml: größe\n',
  'beans.xml':
    '<?xml version="1.0"?>\n<beans>\n  <bean id="größe" class="lib/plain#Größe"/>\n</beans>\n',
  'META-INF/spring.factories':
    'org.springframework.boot.autoconfigure.EnableAutoConfiguration=\\\n  lib/plain#Türen\n',
  'META-INF/spring/org.springframework.boot.autoconfigure.AutoConfiguration.imports':
    'lib/plain#猫\n',
  'lib/plain.ts':
    'export class Größe {}\nexport class Türen {}\nexport class 猫 {}\nexport class Aliased {}\n',
  'src/ünï cödé/app.ts': `import * as s from 'beanscope';
    import { Aliased } from '@é/plain';
    const when = (name: string) => s.ConditionalOnProperty({ name, havingValue: 'größe' });
    @s.SpringBootApplication() @s.ImportResource('beans.xml') @s.Import(Aliased) class App {}
    @s.Service() @when('from.config') class FromConfig {}
    @s.Service() @when('from.properties') class FromProperties {}
    @s.Service() @when('from.yaml') class FromYaml {}\n`,
};

export const NEST = {
  'tsconfig.json': JSON.stringify(NEST_TSCONFIG),
  'package.json': '{ "name": "shop", "dependencies": { "@nestjs/core": "^11.0.0" } }',
  'nest-cli.json':
    '{ "sourceRoot": "src", "entryFile": "main", "projects": { "a": { "type": "library" } } }',
  'src/main.ts': NEST_MAIN,
  'src/app.module.ts': `import { forwardRef, Inject, Injectable, Module } from '@nestjs/common';
    const NAME = process.env.BEAN_NAME ?? 'plain';
    @Injectable() class User { constructor(@Inject(NAME) private readonly value: number) {} }
    @Module({}) class Inner {
      static register(...names: string[]) {
        return { module: Inner, providers: names.map((provide) => ({ provide, useValue: 1 })), exports: names };
      }
    }
    @Module({ imports: [forwardRef(() => Inner.register(NAME))], providers: [User] })
    export class AppModule {}\n`,
};
