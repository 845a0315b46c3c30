import { ConflictException, Injectable, NotFoundException } from '@nestjs/common';
import type { OutputFile, ResultFormat } from '@primalq/formats';
import { hasEnded, type Page, type SolveOptions } from '@primalq/problems';
import {
  controlJob,
  indexInBatch,
  type JobRow,
  listBatchJobs,
  listJobs,
  parseRequest,
  readCheckpoints,
  readJob,
  readRequest,
  Store,
} from '@primalq/store';
import { ChangesService } from '../events/changes.service';
import { TaskPool } from '../thread/task-pool.service';
import { resultJson } from './job-json';
import type { JobListQuery } from './jobs.dto';

/** A worker that has not stopped by then is taken for dead, and the job stops as of its last checkpoint. */
const STOP_PATIENCE_MS = 1500;

@Injectable()
export class JobsService {
  constructor(
    private readonly store: Store,
    private readonly changes: ChangesService,
    private readonly tasks: TaskPool,
  ) {}

  get(tenant: string, id: string): Promise<JobRow> {
    return readJob(this.store, tenant, id);
  }

  waitForEnd(tenant: string, id: string, seconds: number, departure: AbortSignal): Promise<JobRow> {
    const read = (): Promise<JobRow> => this.get(tenant, id);
    return this.changes.readUntil(id, read, ({ state }) => hasEnded(state), {
      waitMs: seconds * 1000,
      departure,
    });
  }

  list(tenant: string, { state, batch, cursor, limit, solutions }: JobListQuery): Promise<Page<JobRow>> {
    const query = { tenant, state, limit, withAnswers: solutions !== 'false' };
    if (batch === undefined) return listJobs(this.store, query, cursor);
    return listBatchJobs(this.store, query, batch, cursor === undefined ? 0 : indexInBatch(cursor) + 1);
  }

  /** Answers once the job has stopped, so that the reply has its best solution. */
  async stop(tenant: string, id: string, action: 'cancel' | 'pause'): Promise<JobRow> {
    const { applied, stateBefore } = await controlJob(this.store, tenant, id, { action });
    const isRepeat = stateBefore === (action === 'cancel' ? 'cancelled' : 'paused');
    if (!applied && !isRepeat)
      throw new ConflictException(`The job has already ended: it is ${stateBefore}.`);

    const read = (): Promise<JobRow> => this.get(tenant, id);
    const patience = { waitMs: STOP_PATIENCE_MS, departure: new AbortController().signal };
    const job = await this.changes.readUntil(id, read, ({ state }) => state !== 'running', patience);
    if (job.state !== 'running') return job;
    await controlJob(this.store, tenant, id, { action, isForced: true });
    return read();
  }

  async resume(tenant: string, id: string, options: SolveOptions | undefined): Promise<JobRow> {
    const { applied } = await controlJob(this.store, tenant, id, { action: 'resume', options });
    const job = await this.get(tenant, id);
    if (applied) return job;
    const { stopReason } = JSON.parse(job.summaryJson ?? '{}');
    throw new ConflictException(
      stopReason === 'proved'
        ? 'The job has its proof, so there is nothing to resume.'
        : `The job stopped at its ${stopReason}. Resume it with new limits, such as { "options": { "timeLimit": 600 } }.`,
    );
  }

  async delete(tenant: string, id: string): Promise<void> {
    await controlJob(this.store, tenant, id, { action: 'delete' });
  }

  async requestJson(tenant: string, id: string): Promise<string> {
    await this.get(tenant, id);
    const request = await readRequest(this.store, id);
    return request.amendmentsJson === '' ? request.requestJson : JSON.stringify(parseRequest(request));
  }

  async checkpointJson(tenant: string, id: string): Promise<string> {
    const { state } = await this.get(tenant, id);
    const checkpoints = await readCheckpoints(this.store, id);
    const view =
      checkpoints.length === 0
        ? null
        : await this.tasks.run('viewCheckpoint', { request: await readRequest(this.store, id), checkpoints });
    if (view !== null) return view;
    throw new NotFoundException(
      state === 'completed'
        ? 'The job has its proof, and keeps no checkpoint.'
        : 'The job has no checkpoint.',
    );
  }

  async resultFile(tenant: string, id: string, format: ResultFormat): Promise<OutputFile> {
    const job = await this.get(tenant, id);
    const result = resultJson(job);
    if (result === null) throw new ConflictException(`The job is ${job.state}, and has no result.`);
    if (format === 'json')
      return { content: result, mediaType: 'application/json; charset=utf-8', extension: 'json' };
    const request = await readRequest(this.store, id);
    return this.tasks.run('exportResult', {
      format,
      request,
      resultJson: result,
      title: JSON.parse(job.nameJson) ?? undefined,
    });
  }
}
