import { toJson, withFileAsText } from './encode';
import type { BatchRequest, JobSource } from './types';

const CHUNK_CHARACTERS = 256 * 1024;

/** A batch's jobs as an NDJSON body, read from their source only as fast as the service takes them. */
export class JobUpload {
  /** What the source threw. `fetch` would report it as a lost connection. */
  failure: { readonly error: unknown } | null = null;

  constructor(private readonly jobs: BatchRequest['jobs']) {}

  get isRepeatable(): boolean {
    return typeof this.jobs === 'function' || Array.isArray(this.jobs);
  }

  async open(): Promise<Blob | ReadableStream<Uint8Array>> {
    const chunks = this.chunks(typeof this.jobs === 'function' ? this.jobs() : this.jobs);
    const stream = new ReadableStream<Uint8Array>({
      async pull(controller) {
        const { done, value } = await chunks.next();
        if (done) controller.close();
        else controller.enqueue(value);
      },
      cancel: async () => void (await chunks.return()),
    });
    // Browsers stream an upload only over HTTP/2.
    return 'process' in globalThis ? stream : new Response(stream).blob();
  }

  private async *chunks(jobs: JobSource): AsyncGenerator<Uint8Array, void> {
    const encoder = new TextEncoder();
    let text = '';
    try {
      for await (const job of jobs) {
        text += `${typeof job === 'string' ? job : toJson(withFileAsText(job))}\n`;
        if (text.length < CHUNK_CHARACTERS) continue;
        yield encoder.encode(text);
        text = '';
      }
    } catch (error) {
      this.failure = { error };
      throw error;
    }
    if (text !== '') yield encoder.encode(text);
  }
}
