import type { JobsOptions } from 'bullmq';

/** A ticket's id is `<submission>-<priority>-<rank>-<serial>`, and its rank is its priority in BullMQ. */
export function ticketJob(ticket: string, delay = 0): { name: string; data: null; opts: JobsOptions } {
  const priority = Number(ticket.split('-')[2]);
  return {
    name: 'ticket',
    data: null,
    opts: { jobId: ticket, priority, delay, removeOnComplete: true, removeOnFail: true },
  };
}

/** One worker's hold on a ticket. The token is that of its BullMQ lock, and fences every write. */
export interface Hold {
  readonly ticket: string;
  readonly token: string;
}

/** The worker's settings that its scripts need. */
export interface WorkerTerms {
  /** The format that it writes, and the newest that it reads. */
  readonly checkpointFormat: number;
  readonly keptIterations: number;
  readonly turnMs: number;
}

/** Gives `release_ticket`, which hands back whatever jobs a ticket's holder still has, and closes the ticket. */
export const RELEASE = `
-- How many times in a row a job may lose its worker without having saved a checkpoint.
local MOST_CRASHES = 10

local function release_ticket(ticket, holding, reason)
  local token, ids = string.match(holding, '^(%S+)(.*)')
  local held = {}
  -- In reverse, because each goes to the front of its lane.
  for id in string.gmatch(ids, '%S+') do table.insert(held, 1, id) end
  for _, id in ipairs(held) do
    local job = load(id)
    if job and job.holder == token then
      if reason == 'crash' and call('HINCRBY', job.key, 'crashes', 1) >= MOST_CRASHES then
        end_job(job, 'failed', '"its worker died ' .. MOST_CRASHES .. ' times without saving a checkpoint"')
      else
        hand_back(job, reason)
      end
    end
  end
  call('HDEL', base .. 'holdings', ticket)
  call('ZREM', base .. 'tickets', ticket)
end
`;
