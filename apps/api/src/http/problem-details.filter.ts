import { STATUS_CODES } from 'node:http';
import { type ArgumentsHost, Catch, type ExceptionFilter, HttpException, Inject } from '@nestjs/common';
import { type Fault, InputError, TooLargeError } from '@primalq/problems';
import { LOGGER, type Logger } from '@primalq/runtime';
import { StoreRefusal, StoreUnavailableError } from '@primalq/store';
import type { FastifyReply } from 'fastify';

const REFUSAL_STATUS = { missing: 404, conflict: 409, quota: 429 };
const RETRY_AFTER_SECONDS: Record<number, number> = { 429: 1, 503: 1 };
/** A client that is still sending gets this long to notice the refusal before the connection is cut. */
const DRAIN_MS = 10_000;

/** Answers as RFC 9457 describes. */
export function sendProblem(
  reply: FastifyReply,
  status: number,
  detail: string,
  errors?: readonly Fault[],
): void {
  if (status in RETRY_AFTER_SECONDS) reply.header('retry-after', RETRY_AFTER_SECONDS[status]);
  if (status === 401) reply.header('www-authenticate', 'Bearer');
  const body = JSON.stringify({ type: 'about:blank', title: STATUS_CODES[status], status, detail, errors });
  // As bytes, because Fastify would add a charset to the media type of a string.
  void reply.code(status).type('application/problem+json').send(Buffer.from(body));

  const { raw: request } = reply.request;
  // The unread body would hold up the connection's next request. `resume` is undone when a reader lets go later.
  request.on('data', () => {});
  if (!request.complete) setTimeout(() => request.complete || request.destroy(), DRAIN_MS).unref();
}

function summaryOf({ faults, message }: InputError): string {
  return faults.length === 1 ? message : `${message.split('\n', 1)[0]} (and ${faults.length - 1} more)`;
}

@Catch()
export class ProblemDetailsFilter implements ExceptionFilter {
  constructor(@Inject(LOGGER) private readonly logger: Logger) {}

  catch(error: Error & { statusCode?: number }, host: ArgumentsHost): void {
    const reply = host.switchToHttp().getResponse<FastifyReply>();
    if (reply.raw.headersSent || reply.raw.destroyed) {
      reply.raw.destroy();
    } else if (error instanceof InputError) {
      sendProblem(reply, error instanceof TooLargeError ? 413 : 400, summaryOf(error), error.faults);
    } else if (error instanceof StoreRefusal) {
      sendProblem(reply, REFUSAL_STATUS[error.reason], error.message);
    } else if (error instanceof StoreUnavailableError) {
      sendProblem(reply, 503, error.message);
    } else if (error instanceof HttpException) {
      sendProblem(reply, error.getStatus(), error.message);
    } else if (error.statusCode !== undefined && error.statusCode < 500) {
      sendProblem(reply, error.statusCode, error.message);
    } else {
      this.logger.error({ route: reply.request.routeOptions.url, stack: error.stack }, 'A request failed');
      sendProblem(reply, 500, 'The server failed. Its log has the cause.');
    }
  }
}
