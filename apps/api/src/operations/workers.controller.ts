import { Get } from '@nestjs/common';
import type { Page, WorkerStatus } from '@primalq/problems';
import { listWorkers, Store } from '@primalq/store';
import { Tenant, TenantController } from '../access/tenant.guard';
import { Documented, json } from '../openapi/documented';

@TenantController('workers')
export class WorkersController {
  constructor(private readonly store: Store) {}

  @Get()
  @Documented(
    "List the live workers, each with those of the caller's jobs that it is running",
    json('WorkerPage'),
  )
  async list(@Tenant() tenant: string): Promise<Page<WorkerStatus>> {
    const data = (await listWorkers(this.store)).map((worker) => ({
      ...worker,
      jobs: worker.jobs.filter((job) => job.tenant === tenant).map(({ id }) => id),
    }));
    return { data, nextCursor: null };
  }
}
