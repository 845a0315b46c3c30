import { newId } from '../ids';
import { LEDGER } from '../lua';
import { Script } from '../redis/script';
import type { Shard } from '../shard';
import { acceptedBy, type IntakeReply } from './intake-reply';
import {
  type Accepted,
  type Admission,
  admissionArguments,
  INTAKE,
  jobArguments,
  type NewJob,
} from './new-job';

/** ARGV: the admission, the job's id, then `jobArguments`. */
const submit = new Script<IntakeReply>(
  LEDGER,
  INTAKE,
  `
local declined = earlier_submission() or refusal(1, #ARGV[9])
if declined then return declined end
write_job(id, 7)
admit(1)
open_ticket(lane_name(id, ARGV[8]), true)
save()
return { 'ok', unpack(opened_tickets) }
`,
);

export async function submitJob(shard: Shard, admission: Admission, job: NewJob): Promise<Accepted> {
  const id = newId('job', shard.index);
  const reply = await shard.run(submit, [...admissionArguments(admission), id, ...jobArguments(job)]);
  return acceptedBy(shard, reply, id, admission.receiptJson);
}
