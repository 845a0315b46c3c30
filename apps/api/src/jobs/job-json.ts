import { hasEnded } from '@primalq/problems';
import { batchIdOf, isoTime, type JobRow, mergeJson } from '@primalq/store';

const NO_PROGRESS = '{"iteration":0,"objective":null,"bound":null,"gap":null}';

export function resultJson({ state, summaryJson, answerJson }: JobRow): string | null {
  return hasEnded(state) && summaryJson !== null ? mergeJson(summaryJson, answerJson) : null;
}

function quotedOrNull(text: string | null): string {
  return text === null ? 'null' : `"${text}"`;
}

/** The `Job` of the API. Its stored parts are JSON already, and a batch's results are mostly this function. */
export function jobJson(row: JobRow): string {
  return (
    `{"id":"${row.id}","name":${row.nameJson},"batchId":${quotedOrNull(batchIdOf(row.id))},"kind":"${row.kind}",` +
    `"state":"${row.state}","priority":${row.priority},"progress":${row.progressJson ?? NO_PROGRESS},` +
    `"result":${resultJson(row)},"error":${row.errorJson},"metadata":${row.metadataJson},` +
    `"createdAt":"${isoTime(row.createdAt)}","startedAt":${quotedOrNull(isoTime(row.startedAt))},` +
    `"finishedAt":${quotedOrNull(isoTime(row.finishedAt))}}`
  );
}
