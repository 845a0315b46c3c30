import { ApiError, ConnectionError, DEFAULT_URL, PrimalqClient } from '@primalq/client';
import { InputError, quote } from '@primalq/problems';
import { usageError } from '../failure';
import { say } from '../terminal/output';

export interface ServiceFlags {
  readonly url?: string;
  readonly apiKey?: string;
  readonly json?: boolean;
}

const NOTICE_INTERVAL_MS = 10_000;
/** A restart that is over within this is not worth a message. */
const NOTICEABLE_DELAY_MS = 800;

export function serviceUrl({ url }: ServiceFlags): string {
  if (!url) return DEFAULT_URL;
  return url.includes('://') ? url : `http://${url}`;
}

/** Runs `use` with a client, and puts the service's refusals in the command line's terms. */
export async function withService(
  flags: ServiceFlags,
  use: (client: PrimalqClient) => Promise<void>,
): Promise<void> {
  const client = connect(flags);
  try {
    await use(client);
  } catch (error) {
    if (error instanceof ConnectionError) {
      throw new Error(`${error.message}\nStart the service with "primalq serve", or name it with --url.`);
    }
    if (!(error instanceof ApiError)) throw error;
    if (error.status === 401)
      throw usageError('the service needs a valid key; set PRIMALQ_API_KEY or give --api-key');
    if (![400, 404, 413, 415, 422].includes(error.status)) throw error;
    throw error.errors.length > 0 ? new InputError(error.errors) : usageError(error.detail);
  }
}

function connect(flags: ServiceFlags): PrimalqClient {
  let noticedAt = 0;
  const onRetry = (error: Error, delayMs: number): void => {
    if (delayMs < NOTICEABLE_DELAY_MS || Date.now() - noticedAt < NOTICE_INTERVAL_MS) return;
    noticedAt = Date.now();
    say(`${error.message}; trying again`, 'yellow');
  };
  const url = serviceUrl(flags);
  if (!/^https?:/i.test(url) || !URL.canParse(url))
    throw InputError.at('--url', `must look like ${DEFAULT_URL}`);
  try {
    return new PrimalqClient({ url, apiKey: flags.apiKey?.trim(), onRetry });
  } catch (error) {
    throw usageError((error as Error).message);
  }
}

export function isBatchId(id: string): boolean {
  if (!/^(job|bat)_/.test(id))
    throw usageError(`${quote(id)} is not an id; a job's starts with job_, and a batch's with bat_`);
  return id.startsWith('bat_');
}
