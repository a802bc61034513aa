import { Module, Controller, Get, UseGuards, mixin } from '@nestjs/common';
const RoleGuard = (role: string) => mixin(class { canActivate() { return true; } });
@Controller() class Users { @UseGuards(RoleGuard) @Get() one() {} }
@Module({ controllers: [Users] })
export class AppModule {}
