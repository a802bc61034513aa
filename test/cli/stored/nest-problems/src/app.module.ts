import { Inject, Injectable, Module } from '@nestjs/common';

interface Store {}

@Injectable() class Users {}
@Injectable() class Mailer {}
@Injectable() class Clock {}
@Injectable() class Ledger {}

@Module({ providers: [Users] }) class UsersModule {}
@Module({ providers: [Mailer], exports: [Mailer] }) class MailModule {}

@Injectable()
class Orders {
  constructor(users: Users, mailer: Mailer, clock: Clock, store: Store) {}
}

class Greeter {
  constructor(users: Users) {}
}

@Module({ imports: [UsersModule], providers: [Orders, Greeter], exports: [Ledger] })
class OrdersModule {}

@Module({
  providers: [
    { provide: 'hen', useFactory: () => 1, inject: ['egg'] },
    { provide: 'egg', useFactory: () => 1, inject: ['hen'] },
    { provide: String(Math.random()), useValue: 1 },
  ],
})
class FarmModule {}

@Module({ imports: [MailModule, OrdersModule, FarmModule] })
export class AppModule {}
