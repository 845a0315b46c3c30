import 'reflect-metadata';
import { NestFactory } from '@nestjs/core';
import { createLogger, readSettings, runProgram } from '@primalq/runtime';
import { WorkerModule } from './worker.module';
import { WORKER_SETTING_TABLE } from './worker-settings';

runProgram('worker', async () => {
  const settings = readSettings(WORKER_SETTING_TABLE);
  const logger = createLogger('worker', settings.logLevel);
  const application = await NestFactory.createApplicationContext(WorkerModule.register(settings, logger), {
    logger: false,
    abortOnError: false,
  });
  logger.info({ threads: settings.threads }, 'The worker is ready');
  return { stop: () => application.close() };
});
