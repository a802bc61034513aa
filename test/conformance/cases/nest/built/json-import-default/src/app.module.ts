import { Module } from '@nestjs/common';
import { MetricsModule } from './metrics.module';
import features from './features.json';
@Module({ imports: [...(features?.metrics ? [MetricsModule] : [])] })
export class AppModule {}
