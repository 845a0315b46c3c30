import { DELIVERY_CURSOR } from '@primalq/store';
import { CursorParameter, PageQuery, TextParameter } from '../http/queries.dto';

export class DeliveryPageQuery extends PageQuery {
  @CursorParameter(DELIVERY_CURSOR)
  cursor?: string;
}

export class SubjectQuery extends DeliveryPageQuery {
  @TextParameter('The job whose messages to list.')
  job?: string;

  @TextParameter('The batch whose own messages to list.')
  batch?: string;
}
