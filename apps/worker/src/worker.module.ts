import { type DynamicModule, Module } from '@nestjs/common';
import { LOGGER, type Logger, occasionalWarning } from '@primalq/runtime';
import {
  inspectRedis,
  parseRedisUrl,
  queueNamesFor,
  Store,
  type StoreModuleSetup,
  storeModule,
} from '@primalq/store';
import { WorkerMetrics } from './metrics.service';
import { SolvingService } from './solving/solving.service';
import { SupervisionService } from './solving/supervision.service';
import { ThreadPool } from './solving/thread-pool';
import { ticketProcessorFor } from './solving/ticket.processor';
import { UpkeepService } from './upkeep.service';
import { DeliveryService } from './webhooks/delivery.service';
import { SETTINGS, type WorkerSettings } from './worker-settings';

@Module({
  providers: [ThreadPool, SolvingService, SupervisionService, DeliveryService, UpkeepService, WorkerMetrics],
})
export class WorkerModule {
  static register(settings: WorkerSettings, logger: Logger): DynamicModule {
    const store: StoreModuleSetup = {
      target: parseRedisUrl(settings.redisUrl),
      prefix: settings.prefix,
      shards: settings.shards,
      temper: 'patient',
      onError: occasionalWarning(logger, 'Redis'),
    };
    return {
      module: WorkerModule,
      imports: [storeModule(store)],
      providers: [
        { provide: SETTINGS, useValue: settings },
        { provide: LOGGER, useValue: logger },
        {
          provide: 'redis-inspection',
          inject: [Store],
          useFactory: async (ready: Store) => {
            for (const warning of await inspectRedis(ready)) logger.warn(warning);
          },
        },
        ...queueNamesFor(store).map((name, shard) => ticketProcessorFor(name, shard, settings.lockMs)),
      ],
    };
  }
}
