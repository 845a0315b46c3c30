import { StoreRefusal, StoreUnavailableError } from '../errors';
import type { Shard } from '../shard';
import type { Accepted } from './new-job';

export type IntakeReply =
  | ['ok', ...tickets: string[]]
  | ['repeat', id: string, receiptJson: string]
  | ['mismatch' | 'quota' | 'full' | 'abandoned'];

/** Throws for a refusal. Otherwise queues the new tickets, and says which submission the request stands for. */
export function acceptedBy(shard: Shard, reply: IntakeReply, id: string, receiptJson: string): Accepted {
  switch (reply[0]) {
    case 'ok':
      shard.announce(reply.slice(1));
      return { id, receiptJson, isRepeat: false };
    case 'repeat':
      return { id: reply[1], receiptJson: reply[2], isRepeat: true };
    case 'mismatch':
      throw new StoreRefusal('conflict', 'This Idempotency-Key was already used with another request.');
    case 'quota':
      throw new StoreRefusal(
        'quota',
        'This would pass the limit on unfinished jobs. Wait for some to finish, or cancel some.',
      );
    case 'full':
      throw new StoreUnavailableError(
        'Redis is near its memory limit. Try again later, or delete finished jobs.',
      );
    case 'abandoned':
      throw new StoreUnavailableError(
        'The upload stood still for too long, or Redis lost a part of it. Send it again.',
      );
  }
}
