import 'reflect-metadata';
import { maxHeaderSize } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { NestFactory } from '@nestjs/core';
import { FastifyAdapter, type NestFastifyApplication } from '@nestjs/platform-fastify';
import { InputError } from '@primalq/problems';
import { createLogger, die, type Logger, runProgram } from '@primalq/runtime';
import { inspectRedis, Store, StoreUnavailableError } from '@primalq/store';
import type { FastifyError, FastifyReply } from 'fastify';
import { refuseForeignCallers } from './access/origin-check';
import { ApiModule } from './api.module';
import { type ApiSettings, readApiSettings } from './api-settings';
import { serveDashboard } from './dashboard';
import { sendProblem } from './http/problem-details.filter';
import { serveOpenApi } from './openapi/serve-openapi';
import { ApiMetrics } from './operations/metrics.service';

/** With Redis away for longer than this, the API starts all the same and answers 503. */
const REDIS_PATIENCE_MS = 2000;
/** Longer than the longest `?wait`. */
const SILENT_CONNECTION_MS = 330_000;

async function createApplication(settings: ApiSettings, logger: Logger): Promise<NestFastifyApplication> {
  const adapter = new FastifyAdapter({
    connectionTimeout: SILENT_CONNECTION_MS,
    frameworkErrors: (error: FastifyError, _request: unknown, reply: FastifyReply) =>
      sendProblem(reply, error.statusCode ?? 400, error.message),
    return503OnClosing: false,
    // An id that is too long is unknown like any other, where the router would answer 414.
    routerOptions: { maxParamLength: maxHeaderSize },
  });
  const application = await NestFactory.create<NestFastifyApplication>(
    ApiModule.register(settings, logger),
    adapter,
    {
      logger: false,
      abortOnError: false,
      bodyParser: false,
    },
  );
  const server = adapter.getInstance();
  // Routes read their own bodies: as streams, in any encoding, and with numbers kept exact.
  server.removeAllContentTypeParsers();
  server.addContentTypeParser('*', (_request, _payload, done) => done(null));
  server.addHook('onRequest', (_request, reply, next) => {
    reply.header('x-content-type-options', 'nosniff');
    next();
  });
  refuseForeignCallers(server, settings);
  application.get(ApiMetrics).observe(server);
  serveOpenApi(application);
  await serveDashboard(server);
  return application;
}

async function inspectOnceReachable(store: Store, logger: Logger): Promise<void> {
  for (;;) {
    try {
      for (const warning of await inspectRedis(store)) logger.warn(warning);
      return;
    } catch (error) {
      if (!(error instanceof StoreUnavailableError)) die('api', error);
      await sleep(50);
    }
  }
}

runProgram('api', async () => {
  const settings = readApiSettings();
  const logger = createLogger('api', settings.logLevel);
  const application = await createApplication(settings, logger);
  await Promise.race([inspectOnceReachable(application.get(Store), logger), sleep(REDIS_PATIENCE_MS)]);
  await application.listen(settings.port, settings.host).catch((error: NodeJS.ErrnoException) => {
    throw error.syscall === undefined
      ? error
      : InputError.at(error.code === 'EADDRINUSE' ? 'PORT' : 'HOST', error.message);
  });
  const url = await application.getUrl();
  logger.info({ url }, 'The API is listening');
  return { url, stop: () => application.close() };
});
