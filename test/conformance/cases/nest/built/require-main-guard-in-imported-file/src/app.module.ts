import { Module } from '@nestjs/common';
import { MetricsModule } from './metrics.module';
@Module({ imports: [...(process.env.METRICS === 'on' ? [MetricsModule] : [])] })
export class AppModule {}
