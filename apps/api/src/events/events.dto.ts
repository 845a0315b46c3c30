import { CursorParameter, NumberParameter, WordParameter } from '../http/queries.dto';

export const EVENT_ID = /^\d{1,15}$/;

export class EventsQuery {
  @CursorParameter(EVENT_ID)
  cursor?: string;

  @NumberParameter('integer', 1, 10_000, 'The most events on a page of the list; 1,000 by default.')
  limit: number = 1000;

  @WordParameter(
    ['true', 'false'],
    '`false` leaves out `job.iteration`, which may come 100,000 times a second.',
  )
  iterations?: 'true' | 'false';
}
