import { Module, type DynamicModule } from '@nestjs/common';
import { ConfigService } from '@nestjs/config';

export const shelfToken = (name: string): string => `${name.toUpperCase()}_SHELF`;

export interface Shelf {
  folder: string;
  items: string[];
}

@Module({})
export class StorageModule {
  /** Each call creates a separate module instance, which provides one shelf. */
  static forShelf(name: string): DynamicModule {
    const shelf = {
      provide: shelfToken(name),
      inject: [ConfigService],
      useFactory: (config: ConfigService): Shelf => ({
        folder: `${config.get('DATA_FOLDER', 'data')}/${name}`,
        items: [],
      }),
    };
    return { module: StorageModule, providers: [shelf], exports: [shelf] };
  }
}
