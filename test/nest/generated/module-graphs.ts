// Random NestJS applications of one file: modules, providers of every form, and how they are wired.
import fc from 'fast-check';
import { chance, index, weighted } from './choices.js';

const MODULES = 4;
const TOKENS = 7;

const dependency = fc.record({
  token: index(TOKENS),
  // Most dependencies point at an earlier provider, so that many graphs start.
  mayCloseCycle: chance(30),
  optional: chance(20),
  forward: chance(12),
  property: chance(20),
});
const dependencies = fc.array(dependency, { maxLength: 2 });
const scope = weighted({ DEFAULT: 7, REQUEST: 1, TRANSIENT: 1 });

const provider = fc.record({
  form: weighted({ class: 5, useClass: 2, useFactory: 2, useValue: 1, useExisting: 1 }),
  scope,
  dependencies,
  module: index(MODULES),
  alsoIn: fc.option(index(MODULES), { freq: 2 }),
  hidden: chance(4),
});

const moduleShape = fc.record({
  global: chance(55),
  dynamic: chance(30),
  imports: fc.array(fc.record({ module: index(MODULES), reExported: chance(40) }), {
    maxLength: 3,
  }),
  controller: fc.option(fc.record({ scope, dependencies }), { freq: 2 }),
});

export const moduleGraphs = fc.record({
  providers: fc.array(provider, { minLength: 2, maxLength: TOKENS, size: 'max' }),
  modules: fc.array(moduleShape, { minLength: 1, maxLength: MODULES, size: 'max' }),
});

/** The source of `app.module.ts`, whose root is `M0`. */
export function sourceOf({ providers, modules }) {
  const tokenOf = (at) => (providers[at].form === 'class' ? `P${at}` : `'T${at}'`);
  const reference = ({ token, mayCloseCycle, forward }, own) => {
    const at = token % (mayCloseCycle || own === 0 ? providers.length : own);
    // A class that is declared further down can be named only inside a function.
    const isLater = providers[at].form === 'class' && at >= own;
    return forward || isLater ? `forwardRef(() => ${tokenOf(at)})` : tokenOf(at);
  };
  const usable = (list, own) => list.filter((each) => own > 0 || each.mayCloseCycle);

  const classOf = (decorator, name, shape, own) => {
    const members = usable(shape.dependencies, own).map((each, at) => ({
      property: each.property,
      text: `${each.optional ? '@Optional() ' : ''}@Inject(${reference(each, own)}) d${at}: unknown`,
    }));
    const texts = (property) => members.filter((m) => m.property === property).map((m) => m.text);
    const body = [...texts(true), `constructor(${texts(false).join(', ')}) {}`].join('; ');
    return `@${decorator}({ scope: Scope.${shape.scope} }) class ${name} { ${body} }`;
  };

  const entryOf = (shape, at) => {
    const needs = usable(shape.dependencies, at);
    const inject = needs.map((each) =>
      each.optional ? `{ token: ${reference(each, at)}, optional: true }` : reference(each, at),
    );
    const how = {
      useClass: `useClass: P${at}`,
      useFactory: `useFactory: () => ({}), inject: [${inject}], scope: Scope.${shape.scope}`,
      useValue: 'useValue: {}',
      useExisting: needs[0] ? `useExisting: ${reference(needs[0], at)}` : 'useValue: {}',
    }[shape.form];
    return how ? `{ provide: 'T${at}', ${how} }` : `P${at}`;
  };

  const moduleOf = (shape, own) => {
    const isHere = (at) => at !== null && at % modules.length === own;
    const listed = [...providers.entries()].filter(([, p]) => isHere(p.module) || isHere(p.alsoIn));
    const next = own + 1 < modules.length ? [{ module: own + 1, reExported: false }] : [];
    const imports = [...shape.imports, ...next]
      .map((each) => ({ ...each, module: each.module % modules.length }))
      .filter(({ module }) => module !== own && module !== 0);
    const named = (prefix, at) =>
      at > own ? `${prefix}${at}` : `forwardRef(() => ${prefix}${at})`;
    const exports = [
      ...listed.filter(([, { hidden }]) => !hidden).map(([at]) => tokenOf(at)),
      ...imports.filter(({ reExported }) => reExported).map(({ module }) => named('M', module)),
    ];
    const lists = `
      imports: [${imports.map(({ module }) => named('I', module))}],
      providers: [${listed.map(([at, each]) => entryOf(each, at))}],
      controllers: [${shape.controller ? `C${own}` : ''}],
      exports: [${exports}]`;
    const controller = shape.controller
      ? classOf('Controller', `C${own}`, shape.controller, providers.length)
      : '';
    return shape.dynamic && own > 0
      ? `${controller}\n@Module({}) class M${own} {}
         const I${own} = { module: M${own}, global: ${shape.global}, ${lists} };`
      : `${controller}\n${shape.global ? '@Global() ' : ''}@Module({ ${lists} }) class M${own} {}
         const I${own} = M${own};`;
  };

  return [
    "import { Controller, forwardRef, Global, Inject, Injectable, Module, Optional, Scope } from '@nestjs/common';",
    ...providers.flatMap((shape, at) =>
      ['class', 'useClass'].includes(shape.form) ? classOf('Injectable', `P${at}`, shape, at) : [],
    ),
    ...modules.map(moduleOf).reverse(),
    'export const AppModule = M0;',
  ].join('\n');
}
