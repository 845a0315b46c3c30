import { once } from 'node:events';
import { createServer } from 'node:http';
import { Inject, Injectable, type OnModuleInit } from '@nestjs/common';
import { ENGINE_NAMES, InputError } from '@primalq/problems';
import { Store } from '@primalq/store';
import { Counter, collectDefaultMetrics, Gauge, Histogram, register } from 'prom-client';
import { ThreadPool } from './solving/thread-pool';
import { SETTINGS, type WorkerSettings } from './worker-settings';

/** This worker's Prometheus metrics, served with a health check where a port is set. */
@Injectable()
export class WorkerMetrics implements OnModuleInit {
  readonly solveSeconds = new Histogram({
    name: 'primalq_solve_seconds',
    help: 'Solving time of finished jobs, by the engine that finished them.',
    labelNames: ['engine'],
    buckets: [0.001, 0.01, 0.1, 1, 10, 60, 600],
  });
  readonly resumes = new Counter({
    name: 'primalq_resumes_total',
    help: 'Jobs continued from a checkpoint.',
    labelNames: ['reason'],
  });
  readonly failedJobs = new Counter({
    name: 'primalq_failed_jobs_total',
    help: 'Jobs that failed on this worker.',
  });
  readonly webhookAttempts = new Counter({
    name: 'primalq_webhook_attempts_total',
    help: 'Attempts at a webhook: delivered, retried or failed for good.',
    labelNames: ['outcome'],
  });

  constructor(
    private readonly store: Store,
    private readonly pool: ThreadPool,
    @Inject(SETTINGS) private readonly settings: WorkerSettings,
  ) {}

  async onModuleInit(): Promise<void> {
    const { metricsPort, metricsHost } = this.settings;
    if (metricsPort === 0) return;
    collectDefaultMetrics();
    // A rate misses the first event of a series that did not start at zero.
    for (const engine of ENGINE_NAMES) this.solveSeconds.zero({ engine });
    for (const reason of ['crash', 'request', 'turn']) this.resumes.inc({ reason }, 0);
    for (const outcome of ['delivered', 'retried', 'failed']) this.webhookAttempts.inc({ outcome }, 0);
    const threads = new Gauge({
      name: 'primalq_threads',
      help: "This worker's threads.",
      labelNames: ['state'],
    });

    const server = createServer(async (request, response) => {
      const url = request.url?.split('?')[0];
      if (url === '/metrics') {
        const busy = this.pool.threads.filter(({ isBusy }) => isBusy).length;
        threads.set({ state: 'busy' }, busy);
        threads.set({ state: 'idle' }, this.pool.threads.length - busy);
        response.setHeader('content-type', register.contentType).end(await register.metrics());
      } else if (url === '/healthz') {
        response.end('ok\n');
      } else if (url === '/readyz') {
        const isReady = this.store.connection.status === 'ready';
        response.writeHead(isReady ? 200 : 503).end(isReady ? 'ok\n' : 'Redis is unavailable\n');
      } else {
        response.writeHead(404).end();
      }
    });
    await once(server.listen(metricsPort, metricsHost), 'listening').catch((error: Error) => {
      throw InputError.at('PRIMALQ_METRICS_PORT', error.message);
    });
  }
}
