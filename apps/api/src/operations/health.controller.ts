import { Controller, Get, Header } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { pingStore, Store } from '@primalq/store';
import { register } from 'prom-client';
import { Documented, json, text } from '../openapi/documented';
import { ApiMetrics } from './metrics.service';

/** For probes and scrapers, which hold no key. Nothing here belongs to a tenant. */
@Controller()
@ApiTags('operations')
export class HealthController {
  constructor(
    private readonly store: Store,
    private readonly metrics: ApiMetrics,
  ) {}

  @Get('healthz')
  @Documented('Whether the process is alive', json('Health'))
  health(): { status: 'ok' } {
    return { status: 'ok' };
  }

  @Get('readyz')
  @Documented('Whether requests can be served; a 503 says why not', json('Health'))
  async readiness(): Promise<{ status: 'ok' }> {
    await pingStore(this.store);
    return { status: 'ok' };
  }

  @Get('metrics')
  @Header('content-type', register.contentType)
  @Documented('Prometheus metrics', text('text/plain'))
  scrape(): Promise<string> {
    return this.metrics.render();
  }
}
