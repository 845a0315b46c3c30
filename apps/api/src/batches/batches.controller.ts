import { Delete, Get, HttpCode, Inject, Param, Post, Query, Req, Res } from '@nestjs/common';
import type { Batch, Page } from '@primalq/problems';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { Tenant, TenantController } from '../access/tenant.guard';
import { type ApiSettings, SETTINGS } from '../api-settings';
import { EventsQuery } from '../events/events.dto';
import { EventsService } from '../events/events.service';
import { IdPageQuery, WaitQuery } from '../http/queries.dto';
import { departureOf, sendJson, sendStream } from '../http/replies';
import { readResumeOptions } from '../jobs/resume-options';
import {
  BATCH_BODY,
  BATCH_RESULTS_CONTENT,
  Documented,
  EVENT_CONTENT,
  json,
  Submits,
} from '../openapi/documented';
import { sendAccepted } from '../submissions/accepted-reply';
import { Submission } from '../submissions/submission';
import { SubmissionService } from '../submissions/submission.service';
import { SubmitQuery } from '../submissions/submit-query.dto';
import { ResultsQuery } from './batches.dto';
import { BatchesService } from './batches.service';

@TenantController('batches')
export class BatchesController {
  constructor(
    private readonly batches: BatchesService,
    private readonly submissions: SubmissionService,
    private readonly events: EventsService,
    @Inject(SETTINGS) private readonly settings: ApiSettings,
  ) {}

  @Post()
  @Submits('Submit a batch, all or nothing', BATCH_BODY, 'Batch')
  async submit(
    @Tenant() tenant: string,
    @Query() query: SubmitQuery,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const submitted = await this.submissions.submitBatch(
      new Submission(tenant, reply.request, query, this.settings),
    );
    const batch = await this.batches.waitForEnd(tenant, submitted.id, query.wait ?? 0, departureOf(reply));
    sendAccepted(reply, submitted, JSON.stringify(batch));
  }

  @Get()
  @Documented('List batches, the newest first', json('BatchPage'))
  list(@Tenant() tenant: string, @Query() query: IdPageQuery): Promise<Page<Batch>> {
    return this.batches.list(tenant, query);
  }

  @Get(':id')
  @Documented('Get a batch', json('Batch'))
  async get(
    @Tenant() tenant: string,
    @Param('id') id: string,
    @Query() { wait = 0 }: WaitQuery,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    sendJson(reply, JSON.stringify(await this.batches.waitForEnd(tenant, id, wait, departureOf(reply))));
  }

  @Get(':id/events')
  @Documented("Follow or list a batch's events", EVENT_CONTENT)
  getEvents(
    @Tenant() tenant: string,
    @Param('id') id: string,
    @Query() query: EventsQuery,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    return this.events.send(reply, tenant, 'bat', id, query);
  }

  @Get(':id/results')
  @Documented("Stream a batch's jobs in submission order", BATCH_RESULTS_CONTENT)
  async getResults(
    @Tenant() tenant: string,
    @Param('id') id: string,
    @Query() query: ResultsQuery,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    await this.batches.waitForEnd(tenant, id, query.wait ?? 0, departureOf(reply));
    const mediaType = query.format === 'csv' ? 'text/csv; charset=utf-8' : 'application/x-ndjson';
    sendStream(reply, mediaType, this.batches.results(tenant, id, query));
  }

  @Post(':id/cancel')
  @HttpCode(200)
  @Documented('Cancel every job of a batch that has not ended', json('Batch'))
  cancel(@Tenant() tenant: string, @Param('id') id: string): Promise<Batch> {
    return this.batches.control(tenant, id, { action: 'cancel' });
  }

  @Post(':id/pause')
  @HttpCode(200)
  @Documented('Pause every job of a batch that has not ended', json('Batch'))
  pause(@Tenant() tenant: string, @Param('id') id: string): Promise<Batch> {
    return this.batches.control(tenant, id, { action: 'pause' });
  }

  @Post(':id/resume')
  @HttpCode(200)
  @Documented('Continue a batch', json('Batch'), { body: 'ResumeRequest' })
  async resume(
    @Tenant() tenant: string,
    @Param('id') id: string,
    @Req() request: FastifyRequest,
  ): Promise<Batch> {
    const options = await readResumeOptions(request, this.settings.limits);
    return this.batches.control(tenant, id, { action: 'resume', options });
  }

  @Delete(':id')
  @HttpCode(204)
  @Documented('Delete a batch with all its jobs', null)
  delete(@Tenant() tenant: string, @Param('id') id: string): Promise<void> {
    return this.batches.delete(tenant, id);
  }
}
