import { Injectable } from '@nestjs/common';
import { csvLine } from '@primalq/formats';
import type { Batch, Page } from '@primalq/problems';
import {
  type Command,
  controlBatch,
  indexAfter,
  indexInBatch,
  listBatches,
  listBatchJobs,
  readBatch,
  Store,
} from '@primalq/store';
import { ChangesService } from '../events/changes.service';
import type { IdPageQuery } from '../http/queries.dto';
import { jobJson } from '../jobs/job-json';
import type { ResultsQuery } from './batches.dto';
import { SUMMARY_HEADER, summaryLine } from './summary-table';

const JOBS_A_READ = 400;
/** How long the reply to a cancel or a pause waits for the running jobs to stop. */
const STOP_PATIENCE = { waitMs: 1500, pollMs: 25, departure: new AbortController().signal };

@Injectable()
export class BatchesService {
  constructor(
    private readonly store: Store,
    private readonly changes: ChangesService,
  ) {}

  get(tenant: string, id: string): Promise<Batch> {
    return readBatch(this.store, tenant, id);
  }

  waitForEnd(tenant: string, id: string, seconds: number, departure: AbortSignal): Promise<Batch> {
    const read = (): Promise<Batch> => this.get(tenant, id);
    return this.changes.readUntil(id, read, ({ state }) => state === 'completed', {
      waitMs: seconds * 1000,
      departure,
    });
  }

  list(tenant: string, { limit, cursor }: IdPageQuery): Promise<Page<Batch>> {
    return listBatches(this.store, tenant, limit, cursor);
  }

  async control(tenant: string, id: string, command: Exclude<Command, { action: 'delete' }>): Promise<Batch> {
    await controlBatch(this.store, tenant, id, command);
    const isSettled = ({ counts }: Batch): boolean => command.action === 'resume' || counts.running === 0;
    return this.changes.readUntil(id, () => this.get(tenant, id), isSettled, STOP_PATIENCE);
  }

  delete(tenant: string, id: string): Promise<void> {
    return controlBatch(this.store, tenant, id, { action: 'delete' });
  }

  /** Every job as it now stands, in submission order, one page of text at a time. */
  async *results(tenant: string, id: string, { format, from }: ResultsQuery): AsyncGenerator<string> {
    const isTable = format === 'csv';
    // The byte-order mark is how a spreadsheet knows UTF-8.
    if (isTable && from === 0) yield `\ufeff${csvLine(SUMMARY_HEADER)}`;
    const query = { tenant, limit: JOBS_A_READ, withAnswers: !isTable };
    for (let index: number | null = from && (await indexAfter(this.store, id, from)); index !== null; ) {
      const { data, nextCursor } = await listBatchJobs(this.store, query, id, index);
      yield data.map((row) => (isTable ? summaryLine(row) : `${jobJson(row)}\n`)).join('');
      index = nextCursor === null ? null : indexInBatch(nextCursor) + 1;
    }
  }
}
