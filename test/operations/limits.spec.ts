import { gzipSync } from 'node:zlib';
import { NDJSON, ndjson } from '../support/api-caller';
import { scrape } from '../support/metrics';
import { Service } from '../support/service';
import { until } from '../support/until';
import { TINY_JOB, timed } from './testing/jobs';

const MB = 2 ** 20;
/** Each of these would take minutes or gigabytes if it were carried out. */
const [MOST_MS, MOST_RESIDENT_BYTES] = [10_000, 500 * MB];

let service: Service;

beforeAll(async () => {
  service = await Service.start({
    workers: 0,
    environment: {
      NODE_OPTIONS: '--max-old-space-size=128',
      PRIMALQ_MAX_BODY: '4MB',
      PRIMALQ_MAX_UNPACKED: '8MB',
      PRIMALQ_MAX_UPLOAD: '16MB',
      PRIMALQ_MAX_VARIABLES: 1000,
      PRIMALQ_MAX_NONZEROS: 2000,
      PRIMALQ_MAX_TASKS: 500,
      PRIMALQ_MAX_BATCH_LENGTH: 50,
    },
  });
}, 120_000);
afterAll(() => service.stop());

function listOf<Item>(length: number, make: (index: number) => Item): Item[] {
  return Array.from({ length }, (_, index) => make(index));
}

/** Two gigabytes of one text, as gzip members laid end to end. */
function packed(text: string): Buffer {
  return Buffer.concat(Array(512).fill(gzipSync(text.repeat((4 * MB) / text.length))));
}

function linear(variables: number, rows: number) {
  const ids = listOf(variables, (index) => `x${index}`);
  const terms = Object.fromEntries(ids.map((id) => [id, 1]));
  const constraints = listOf(rows, () => ({ terms, max: 1 }));
  return { problem: { kind: 'linear', variables: ids.map((id) => ({ id })), objective: {}, constraints } };
}

function tasks(count: number) {
  return {
    problem: {
      kind: 'tasks',
      resources: [],
      tasks: listOf(count, (index) => ({ id: `t${index}`, duration: 1 })),
    },
  };
}

function withCoefficient(literal: string): string {
  return JSON.stringify(TINY_JOB).replace('"x":1', `"x":${literal}`);
}

const REFUSALS: [
  what: string,
  path: string,
  body: () => unknown,
  status: number,
  says: RegExp,
  headers?: typeof NDJSON,
][] = [
  ['a large body', 'jobs', () => ' '.repeat(4 * MB + 1), 413, /limit of 4194304 bytes/],
  ['JSON that unpacks to gigabytes', 'jobs', () => packed(' '), 413, /limit/],
  ['a file that unpacks to gigabytes', 'jobs?format=mps', () => packed('*'), 413, /limit/],
  [
    'a file in JSON that unpacks to gigabytes',
    'jobs',
    () => ({ file: { content: packed(' ').toString('base64'), encoding: 'base64' } }),
    413,
    /limit/,
  ],
  ['an endless NDJSON line', 'batches', () => packed(' '), 413, /line 1 .*limit/, NDJSON],
  [
    'NDJSON that unpacks to gigabytes',
    'batches',
    () => packed(`${' '.repeat(1023)}\n`),
    413,
    /limit/,
    NDJSON,
  ],
  ['deep nesting', 'jobs', () => `{"metadata":${'['.repeat(MB)}${']'.repeat(MB)}}`, 400, /64/],
  ['too many variables', 'jobs', () => linear(1001, 0), 400, /1,?000/],
  ['too many nonzeros', 'jobs', () => linear(667, 3), 400, /2,?000/],
  ['too many tasks', 'jobs', () => tasks(501), 400, /500/],
  [
    'a small file that declares a huge shop',
    'jobs?format=jobshop',
    () => '1000000000 1000000000\n0 1\n',
    400,
    /\d/,
  ],
  ['a number of a million digits', 'jobs', () => withCoefficient('7'.repeat(MB)), 400, /400/],
  [
    'a decimal string of a million digits',
    'jobs',
    () => withCoefficient(`"0.${'7'.repeat(MB)}"`),
    400,
    /400/,
  ],
  ['a huge exponent', 'jobs', () => withCoefficient('1e999999999'), 400, /400/],
  ['a huge negative exponent', 'jobs', () => withCoefficient('"1e-999999999"'), 400, /400/],
  [
    'a huge exponent in a file',
    'jobs?format=lp',
    () => 'Maximize\n 1e999999999 x\nSubject To\n x <= 1\nEnd\n',
    400,
    /400/,
  ],
  ['a long batch', 'batches', () => ({ jobs: Array(51).fill(TINY_JOB) }), 413, /at most 50 jobs/],
  [
    'a long NDJSON batch',
    'batches',
    () => ndjson(Array(20_000).fill(TINY_JOB)),
    413,
    /at most 50 jobs/,
    NDJSON,
  ],
  [
    'a long time limit',
    'jobs',
    () => ({ ...TINY_JOB, options: { timeLimit: 1e9 } }),
    400,
    /timeLimit.*2,?592,?000/,
  ],
];

it.each(REFUSALS.map(([what, ...rest]) => ({ what, rest })))(
  'refuses $what quickly, briefly and in little memory',
  async ({ rest }) => {
    const [path, makeBody, status, says, headers] = rest;
    const body = makeBody();
    const [reply, ms] = await timed(() => service.call('POST', `/v1/${path}`, body, headers));
    expect(reply.body).toMatchObject({ status, detail: expect.stringMatching(says) });
    expect(reply.text.length).toBeLessThan(2000);
    expect(ms).toBeLessThan(MOST_MS);
    expect((await scrape(service.url)).process_resident_memory_bytes).toBeLessThan(MOST_RESIDENT_BYTES);
  },
);

it('has stored none of them, and accepts what is exactly at a limit', async () => {
  await until('refused uploads to be cleared', async () => (await service.keys('*}:[jb]??_*')).length === 0);
  for (const job of [linear(1000, 0), linear(500, 3), tasks(500)])
    expect((await service.submit(job)).state).toBe('queued');
  expect((await service.submitBatch(Array(50).fill(TINY_JOB))).total).toBe(50);
});
