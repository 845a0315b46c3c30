import { BullModule, getQueueToken } from '@nestjs/bullmq';
import type { DynamicModule } from '@nestjs/common';
import type { ConnectionOptions, Queue } from 'bullmq';
import { queueNameOf } from './layout';
import { connect } from './redis/connect';
import { Store, type StoreSetup } from './store';

const SHARDS_ON_A_CLUSTER = 12;

class StoreModule {}

export interface StoreModuleSetup extends StoreSetup {
  /** 0 is the default for the topology. */
  readonly shards: number;
  onError(error: Error): void;
}

export function queueNamesFor({ shards, target }: StoreModuleSetup): string[] {
  const length = shards || (target.topology === 'cluster' ? SHARDS_ON_A_CLUSTER : 1);
  return Array.from({ length }, (_, shard) => queueNameOf(shard));
}

/** Provides `Store` to a Nest application, over one BullMQ queue for each shard. */
export function storeModule(setup: StoreModuleSetup): DynamicModule {
  const names = queueNamesFor(setup);
  const connection = connect(setup.target, setup.temper).on('error', setup.onError);
  // BullMQ gives up for good on a connection whose first command fails, so its own is always patient.
  const queueConnection =
    setup.temper === 'patient' ? connection : connect(setup.target, 'patient').on('error', setup.onError);
  const queueOptions = {
    connection: queueConnection as ConnectionOptions,
    prefix: setup.prefix,
    streams: { events: { maxLen: 100 } },
  };
  return {
    module: StoreModule,
    global: true,
    imports: [BullModule.forRoot(queueOptions), BullModule.registerQueue(...names.map((name) => ({ name })))],
    providers: [
      {
        provide: Store,
        inject: names.map((name) => getQueueToken(name)),
        useFactory: (...queues: Queue[]): Store => {
          for (const queue of queues) queue.on('error', setup.onError);
          return new Store(setup, connection, queues);
        },
      },
    ],
    exports: [Store, BullModule],
  };
}
