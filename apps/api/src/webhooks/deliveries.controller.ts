import { Get, HttpCode, Param, Post, Query } from '@nestjs/common';
import { type Delivery, InputError, type Page } from '@primalq/problems';
import { listDeliveries, readBatch, readJob, replayDelivery, Store } from '@primalq/store';
import { Tenant, TenantController } from '../access/tenant.guard';
import { Documented, json } from '../openapi/documented';
import { SubjectQuery } from './webhooks.dto';

@TenantController('deliveries')
export class DeliveriesController {
  constructor(private readonly store: Store) {}

  @Get()
  @Documented('List the deliveries about a job or a batch, the newest first', json('DeliveryPage'))
  async list(
    @Tenant() tenant: string,
    @Query() { job, batch, limit, cursor }: SubjectQuery,
  ): Promise<Page<Delivery>> {
    if ((job === undefined) === (batch === undefined)) throw InputError.at('job', 'give either job or batch');
    const { id } = await (job === undefined
      ? readBatch(this.store, tenant, batch as string)
      : readJob(this.store, tenant, job));
    return listDeliveries(this.store, id, limit, cursor);
  }

  @Post(':id/replay')
  @HttpCode(202)
  @Documented('Send a delivery again, under the same webhook-id', json('Delivery'), { status: 202 })
  replay(@Tenant() tenant: string, @Param('id') id: string): Promise<Delivery> {
    return replayDelivery(this.store, tenant, id);
  }
}
