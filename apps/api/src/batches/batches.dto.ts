import { NumberParameter, WaitQuery, WordParameter } from '../http/queries.dto';

export class ResultsQuery extends WaitQuery {
  @WordParameter(['ndjson', 'json', 'csv'], '`csv` is a summary table. Otherwise there is one job a line.')
  format?: 'ndjson' | 'json' | 'csv';

  @NumberParameter('integer', 0, 1e9, 'Skips this many jobs, to continue a download that broke off.')
  from: number = 0;
}
