import {
  batchIdOf,
  type ClaimedDelivery,
  eventsIn,
  isBatchId,
  isoTime,
  mergeJson,
  pinIterations,
  readLog,
  type Shard,
  type Store,
  StoreRefusal,
} from '@primalq/store';

const LARGEST_BODY_BYTES = 19_999;
/** Leaves room for the envelope and the job's name. */
const ITERATION_BYTES = 17_000;
const EVENTS_A_READ = 200;

/** The fullest form of a message that fits: with the solution or else its URL, with the metadata or else without. */
export function bodyOf(delivery: ClaimedDelivery, dataJson: string): string {
  const { subjectId, type, createdAt, nameJson, metadataJson, answerJson, apiUrl } = delivery;
  const subject = isBatchId(subjectId)
    ? { batchId: subjectId }
    : { jobId: subjectId, batchId: batchIdOf(subjectId) };
  const labels = mergeJson(JSON.stringify(subject), `{"name":${nameJson}}`);

  // The data of a job's end closes with its result, which the answer is added to.
  const hasResult = /"result":\{/.test(dataJson);
  const link = JSON.stringify({ solutionUrl: `${apiUrl}/v1/jobs/${subjectId}/result` });
  const withAnswer = (answer: string): string => `${mergeJson(dataJson.slice(0, -1), answer)}}`;
  const contents = hasResult
    ? [...(answerJson === null ? [] : [answerJson]), link].map(withAnswer)
    : [dataJson];

  const bodies = [mergeJson(labels, `{"metadata":${metadataJson}}`), labels].flatMap((head) =>
    contents.map((content) => {
      const data = mergeJson(head, content === '{}' ? null : content);
      return `{"type":"${type}","timestamp":"${isoTime(createdAt)}","data":${data}}`;
    }),
  );
  return bodies.find((body) => Buffer.byteLength(body) <= LARGEST_BODY_BYTES) ?? bodies[bodies.length - 1];
}

/** Takes a delivery's iterations from the log and fixes them as its data. Null if the job or the delivery is gone. */
export async function fillWithIterations(
  store: Store,
  shard: Shard,
  delivery: ClaimedDelivery,
): Promise<string | null> {
  const query = { tenant: delivery.tenant, id: delivery.subjectId, withIterations: true };
  const iterations: string[] = [];
  let lastId = delivery.afterEventId;
  let skipped = 0;
  let bytes = 0;
  try {
    for (let isAtEnd = false; !isAtEnd && bytes < ITERATION_BYTES; ) {
      const slice = await readLog(store, query, lastId, EVENTS_A_READ);
      for (const { id, type, dataJson } of eventsIn(slice, lastId)) {
        if (type === 'job.iteration') bytes += dataJson.length + 1;
        // A gap starts a new message, so that the iterations of one message follow each other.
        if (type === 'events.skipped' && iterations.length > 0) bytes = ITERATION_BYTES;
        if (bytes >= ITERATION_BYTES) break;
        if (type === 'job.iteration') iterations.push(dataJson);
        if (type === 'events.skipped') skipped += id - lastId;
        lastId = id;
      }
      isAtEnd = lastId >= slice.lastEventId;
    }
  } catch (error) {
    if (error instanceof StoreRefusal) return null;
    throw error;
  }
  return pinIterations(
    shard,
    delivery.id,
    `{"skipped":${skipped},"iterations":[${iterations.join(',')}]}`,
    lastId,
  );
}
