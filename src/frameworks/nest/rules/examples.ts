import { lines, type Example } from '../../shared/rule.js';

/**
 * `OrdersModule` and `UsersModule`. `users` and `orders` are the expressions by which the other
 * module imports each one. If `orders` is empty, `UsersModule` imports nothing.
 */
export const twoModules = (users: string, orders: string): Example => ({
  'src/app.module.ts': lines(
    "import { OrdersModule } from './orders.module';",
    '',
    '@Module({ imports: [OrdersModule] })',
    'export class AppModule {}',
  ),
  'src/orders.module.ts': lines(
    "import { UsersModule } from './users.module';",
    '',
    `@Module({ imports: [${users}] })`,
    'export class OrdersModule {}',
  ),
  'src/users.module.ts': lines(
    ...(orders ? ["import { OrdersModule } from './orders.module';", ''] : []),
    `@Module({${orders && ` imports: [${orders}] `}})`,
    'export class UsersModule {}',
  ),
});

export const forwardTo = (name: string): string => `forwardRef(() => ${name})`;

/** A single-file application. */
export const oneModule = (providers: string, ...declarations: string[]): Example => ({
  'src/app.module.ts': lines(
    ...declarations,
    '',
    `@Module({ ${providers} })`,
    'export class AppModule {}',
  ),
});
