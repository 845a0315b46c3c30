import { Delete, Get, HttpCode, Inject, Param, Post, Query, Req, Res } from '@nestjs/common';
import type { Delivery, Page, Subscription } from '@primalq/problems';
import {
  changeSubscription,
  createSubscription,
  listDeliveries,
  listSubscriptions,
  readSubscription,
  Store,
} from '@primalq/store';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { Tenant, TenantController } from '../access/tenant.guard';
import { type ApiSettings, SETTINGS } from '../api-settings';
import { readSmallJson } from '../http/body';
import { IdPageQuery } from '../http/queries.dto';
import { Documented, json } from '../openapi/documented';
import { rotationSchema, webhookSchema } from '../submissions/envelopes';
import { checkedSecret, newSecret, newSubscription, webhookContextOf } from './new-subscription';
import { DeliveryPageQuery } from './webhooks.dto';

@TenantController('webhooks')
export class WebhooksController {
  constructor(
    private readonly store: Store,
    @Inject(SETTINGS) private readonly settings: ApiSettings,
  ) {}

  @Post()
  @Documented("Subscribe to the events of all one's jobs and batches", json('Subscription'), {
    body: 'WebhookRequest',
    status: 201,
  })
  async create(
    @Tenant() tenant: string,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<Subscription> {
    const webhook = await readSmallJson(reply.request, webhookSchema);
    const subscription = newSubscription(
      webhook,
      'standing',
      webhookContextOf(reply.request, tenant, this.settings),
    );
    const id = await createSubscription(this.store, subscription);
    reply.header('location', `/v1/webhooks/${id}`);
    return {
      ...(await this.get(tenant, id)),
      secret: webhook.secret === undefined ? subscription.secret : undefined,
    };
  }

  @Get()
  @Documented('List standing subscriptions', json('SubscriptionPage'))
  list(@Tenant() tenant: string, @Query() { limit, cursor }: IdPageQuery): Promise<Page<Subscription>> {
    return listSubscriptions(this.store, tenant, limit, cursor);
  }

  @Get(':id')
  @Documented('Get a subscription', json('Subscription'))
  get(@Tenant() tenant: string, @Param('id') id: string): Promise<Subscription> {
    return readSubscription(this.store, tenant, id);
  }

  @Get(':id/deliveries')
  @Documented("List a subscription's deliveries, the newest first", json('DeliveryPage'))
  async deliveries(
    @Tenant() tenant: string,
    @Param('id') id: string,
    @Query() { limit, cursor }: DeliveryPageQuery,
  ): Promise<Page<Delivery>> {
    await this.get(tenant, id);
    return listDeliveries(this.store, id, limit, cursor);
  }

  @Post(':id/rotate')
  @HttpCode(200)
  @Documented('Change the secret; the old one signs too for 24 hours', json('Subscription'), {
    body: 'RotationRequest',
  })
  async rotate(
    @Tenant() tenant: string,
    @Param('id') id: string,
    @Req() request: FastifyRequest,
  ): Promise<Subscription> {
    const { secret: given } = await readSmallJson(request, rotationSchema);
    const secret = given === undefined ? newSecret() : checkedSecret(given);
    await changeSubscription(this.store, tenant, id, 'rotate', secret);
    return { ...(await this.get(tenant, id)), secret: given === undefined ? secret : undefined };
  }

  @Delete(':id')
  @HttpCode(204)
  @Documented('Delete a subscription with its deliveries', null)
  delete(@Tenant() tenant: string, @Param('id') id: string): Promise<void> {
    return changeSubscription(this.store, tenant, id, 'delete');
  }
}
