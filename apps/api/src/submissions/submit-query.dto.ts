import { FILE_FORMATS, type FileFormat } from '@primalq/formats';
import { NumberParameter, TextParameter, WaitQuery, WordParameter } from '../http/queries.dto';

/** Apart from `wait`, these are for a body that is a file or NDJSON, which has no place for them. */
export class SubmitQuery extends WaitQuery {
  @WordParameter(
    [...FILE_FORMATS, 'auto'],
    'Says that the body is a file of this format. `auto` recognises it.',
  )
  format?: FileFormat | 'auto';

  @TextParameter('For a file or NDJSON: the name.')
  name?: string;

  @NumberParameter('integer', 1, 9, 'For a file or NDJSON: the priority.')
  priority?: number;

  @TextParameter('For a file or NDJSON: the options, as JSON.')
  options?: string;

  @TextParameter('For a file or NDJSON: the metadata, as JSON.')
  metadata?: string;
}
