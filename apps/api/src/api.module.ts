import { type DynamicModule, Module } from '@nestjs/common';
import { APP_FILTER, APP_PIPE } from '@nestjs/core';
import { LOGGER, type Logger, occasionalWarning } from '@primalq/runtime';
import { parseRedisUrl, storeModule } from '@primalq/store';
import { type ApiSettings, SETTINGS } from './api-settings';
import { BatchesController } from './batches/batches.controller';
import { BatchesService } from './batches/batches.service';
import { ChangesService } from './events/changes.service';
import { EventsService } from './events/events.service';
import { ProblemDetailsFilter } from './http/problem-details.filter';
import { queryPipe } from './http/queries.dto';
import { JobsController } from './jobs/jobs.controller';
import { JobsService } from './jobs/jobs.service';
import { HealthController } from './operations/health.controller';
import { ApiMetrics } from './operations/metrics.service';
import { WorkersController } from './operations/workers.controller';
import { SubmissionService } from './submissions/submission.service';
import { TaskPool } from './thread/task-pool.service';
import { DeliveriesController } from './webhooks/deliveries.controller';
import { WebhooksController } from './webhooks/webhooks.controller';

@Module({
  controllers: [
    JobsController,
    BatchesController,
    WebhooksController,
    DeliveriesController,
    WorkersController,
    HealthController,
  ],
  providers: [
    JobsService,
    BatchesService,
    SubmissionService,
    EventsService,
    ChangesService,
    TaskPool,
    ApiMetrics,
    { provide: APP_FILTER, useClass: ProblemDetailsFilter },
    { provide: APP_PIPE, useValue: queryPipe },
  ],
})
export class ApiModule {
  static register(settings: ApiSettings, logger: Logger): DynamicModule {
    const { redisUrl, prefix, shards } = settings;
    const onError = occasionalWarning(logger, 'Redis');
    return {
      module: ApiModule,
      imports: [
        storeModule({ target: parseRedisUrl(redisUrl), prefix, shards, temper: 'impatient', onError }),
      ],
      providers: [
        { provide: SETTINGS, useValue: settings },
        { provide: LOGGER, useValue: logger },
      ],
    };
  }
}
