import { mergeJson } from '@primalq/store';
import type { FastifyReply } from 'fastify';
import { sendJson } from '../http/replies';
import type { Submitted } from './submission.service';

export function sendAccepted(
  reply: FastifyReply,
  { id, isRepeat, extrasJson }: Submitted,
  resourceJson: string,
): void {
  reply.header('location', `${reply.request.routeOptions.url}/${id}`);
  if (isRepeat) reply.header('idempotent-replayed', 'true');
  sendJson(reply, mergeJson(resourceJson, extrasJson), 202);
}
