import { RESULT_FORMATS, type ResultFormat } from '@primalq/formats';
import { JOB_STATES, type JobState } from '@primalq/problems';
import { IdPageQuery, TextParameter, WordParameter } from '../http/queries.dto';

export class JobListQuery extends IdPageQuery {
  @WordParameter(JOB_STATES, 'Only jobs in this state.')
  state?: JobState;

  @TextParameter('Only the jobs of this batch.')
  batch?: string;

  @WordParameter(['true', 'false'], '`false` leaves the solution and the conflict out of each result.')
  solutions?: 'true' | 'false';
}

export class ResultQuery {
  @WordParameter(RESULT_FORMATS, 'As suits the kind; `json` by default.')
  format: ResultFormat = 'json';
}
