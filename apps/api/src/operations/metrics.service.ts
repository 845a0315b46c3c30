import { Injectable } from '@nestjs/common';
import { listWorkers, readLoad, Store, StoreUnavailableError } from '@primalq/store';
import type { FastifyInstance } from 'fastify';
import { collectDefaultMetrics, Gauge, Histogram, register } from 'prom-client';

/** The API's Prometheus metrics: its own requests, and the queue's state, which every API reports alike. */
@Injectable()
export class ApiMetrics {
  private readonly redisUp = new Gauge({
    name: 'primalq_redis_up',
    help: 'Whether Redis answered this scrape.',
  });
  private readonly jobs = new Gauge({
    name: 'primalq_jobs',
    help: 'Stored jobs, by state.',
    labelNames: ['state'],
  });
  private readonly depth = new Gauge({ name: 'primalq_queue_depth', help: 'Jobs that wait for a thread.' });
  private readonly age = new Gauge({
    name: 'primalq_queue_age_seconds',
    help: 'How long the oldest submission with waiting jobs has had them.',
  });
  private readonly workers = new Gauge({ name: 'primalq_workers', help: 'Live worker processes.' });
  private readonly threads = new Gauge({
    name: 'primalq_worker_threads',
    help: 'Solving threads of all live workers.',
  });
  private readonly requests = new Histogram({
    name: 'primalq_http_request_seconds',
    help: 'Time to answer, which includes any ?wait.',
    labelNames: ['method', 'route', 'status'],
    buckets: [0.005, 0.05, 0.5, 5, 60],
  });

  constructor(private readonly store: Store) {
    collectDefaultMetrics();
  }

  observe(server: FastifyInstance): void {
    server.addHook('onResponse', ({ method, routeOptions }, { statusCode, elapsedTime }, next) => {
      this.requests.observe(
        { method, route: routeOptions.url ?? 'unknown', status: statusCode },
        elapsedTime / 1000,
      );
      next();
    });
  }

  async render(): Promise<string> {
    try {
      const [{ counts, oldestWaitMs }, workers] = await Promise.all([
        readLoad(this.store),
        listWorkers(this.store),
      ]);
      for (const [state, count] of Object.entries(counts)) this.jobs.set({ state }, count);
      this.depth.set(counts.queued);
      this.age.set(counts.queued > 0 ? oldestWaitMs / 1000 : 0);
      this.workers.set(workers.length);
      this.threads.set(workers.reduce((sum, { threads }) => sum + threads, 0));
      this.redisUp.set(1);
    } catch (error) {
      if (!(error instanceof StoreUnavailableError)) throw error;
      this.redisUp.set(0);
      // An autoscaler must not take the last figures, or zeros, for the present ones.
      this.jobs.reset();
      for (const gauge of [this.depth, this.age, this.workers, this.threads]) gauge.remove();
    }
    return register.metrics();
  }
}
