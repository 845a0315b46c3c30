import { BASICS, EVEN_WHEN_FULL } from './basics';
import { EVENTS } from './events';
import { LANES } from './lanes';
import { LIFECYCLE } from './lifecycle';
import { OUTBOX } from './outbox';
import { RECORDS } from './records';

export { CONTROL } from './control';
export { REMOVAL } from './removal';
export { BASICS, EVEN_WHEN_FULL, LANES, OUTBOX };

/** All that a script needs to change jobs and batches. It ends with `save()`. */
export const LEDGER = [BASICS, EVEN_WHEN_FULL, RECORDS, OUTBOX, EVENTS, LANES, LIFECYCLE].join('\n');
