import { Delete, Get, HttpCode, Inject, Param, Post, Query, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { Tenant, TenantController } from '../access/tenant.guard';
import { type ApiSettings, SETTINGS } from '../api-settings';
import { EventsQuery } from '../events/events.dto';
import { EventsService } from '../events/events.service';
import { WaitQuery } from '../http/queries.dto';
import { departureOf, pageJson, sendJson } from '../http/replies';
import { Documented, EVENT_CONTENT, json, RESULT_CONTENT, Submits } from '../openapi/documented';
import { sendAccepted } from '../submissions/accepted-reply';
import { Submission } from '../submissions/submission';
import { SubmissionService } from '../submissions/submission.service';
import { SubmitQuery } from '../submissions/submit-query.dto';
import { jobJson } from './job-json';
import { JobListQuery, ResultQuery } from './jobs.dto';
import { JobsService } from './jobs.service';
import { readResumeOptions } from './resume-options';

@TenantController('jobs')
export class JobsController {
  constructor(
    private readonly jobs: JobsService,
    private readonly submissions: SubmissionService,
    private readonly events: EventsService,
    @Inject(SETTINGS) private readonly settings: ApiSettings,
  ) {}

  @Post()
  @Submits('Submit a job', json('JobRequest'), 'Job')
  async submit(
    @Tenant() tenant: string,
    @Query() query: SubmitQuery,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const submitted = await this.submissions.submitJob(
      new Submission(tenant, reply.request, query, this.settings),
    );
    const job = await this.jobs.waitForEnd(tenant, submitted.id, query.wait ?? 0, departureOf(reply));
    sendAccepted(reply, submitted, jobJson(job));
  }

  @Get()
  @Documented('List jobs, the newest submission first', json('JobPage'))
  async list(
    @Tenant() tenant: string,
    @Query() query: JobListQuery,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const { data, nextCursor } = await this.jobs.list(tenant, query);
    sendJson(reply, pageJson(data.map(jobJson), nextCursor));
  }

  @Get(':id')
  @Documented('Get a job', json('Job'))
  async get(
    @Tenant() tenant: string,
    @Param('id') id: string,
    @Query() { wait = 0 }: WaitQuery,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    sendJson(reply, jobJson(await this.jobs.waitForEnd(tenant, id, wait, departureOf(reply))));
  }

  @Get(':id/events')
  @Documented("Follow or list a job's events", EVENT_CONTENT)
  getEvents(
    @Tenant() tenant: string,
    @Param('id') id: string,
    @Query() query: EventsQuery,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    return this.events.send(reply, tenant, 'job', id, query);
  }

  @Get(':id/problem')
  @Documented("Get a job's problem and options", json('SolveRequest'))
  async getProblem(
    @Tenant() tenant: string,
    @Param('id') id: string,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    sendJson(reply, await this.jobs.requestJson(tenant, id));
  }

  @Get(':id/checkpoint')
  @Documented("Read a job's latest checkpoint", json('Checkpoint'))
  async getCheckpoint(
    @Tenant() tenant: string,
    @Param('id') id: string,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    sendJson(reply, await this.jobs.checkpointJson(tenant, id));
  }

  @Get(':id/result')
  @Documented("Download a job's result", RESULT_CONTENT)
  async getResult(
    @Tenant() tenant: string,
    @Param('id') id: string,
    @Query() { format }: ResultQuery,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const { content, mediaType, extension } = await this.jobs.resultFile(tenant, id, format);
    const disposition = format === 'json' || format === 'svg' ? 'inline' : 'attachment';
    await reply
      .type(mediaType)
      .header('content-disposition', `${disposition}; filename="${id}.${extension}"`)
      .header('content-security-policy', "default-src 'none'; style-src 'unsafe-inline'")
      .send(Buffer.from(content));
  }

  @Post(':id/cancel')
  @Documented('Cancel a job, keeping its best solution', json('Job'))
  async cancel(@Tenant() tenant: string, @Param('id') id: string, @Res() reply: FastifyReply): Promise<void> {
    sendJson(reply, jobJson(await this.jobs.stop(tenant, id, 'cancel')));
  }

  @Post(':id/pause')
  @Documented('Pause a job and free its thread', json('Job'))
  async pause(@Tenant() tenant: string, @Param('id') id: string, @Res() reply: FastifyReply): Promise<void> {
    sendJson(reply, jobJson(await this.jobs.stop(tenant, id, 'pause')));
  }

  @Post(':id/resume')
  @Documented('Continue a job from its checkpoint', json('Job'), { body: 'ResumeRequest' })
  async resume(@Tenant() tenant: string, @Param('id') id: string, @Res() reply: FastifyReply): Promise<void> {
    const options = await readResumeOptions(reply.request, this.settings.limits);
    sendJson(reply, jobJson(await this.jobs.resume(tenant, id, options)));
  }

  @Delete(':id')
  @HttpCode(204)
  @Documented('Delete a job with its events and checkpoints', null)
  delete(@Tenant() tenant: string, @Param('id') id: string): Promise<void> {
    return this.jobs.delete(tenant, id);
  }
}
