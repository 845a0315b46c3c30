import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ApiCaller } from '../support/api-caller';
import { type Environment, Program } from '../support/program';
import { freePort } from '../support/redis-server';
import { startSingle } from '../support/redis-topology';
import { Service } from '../support/service';
import { until } from '../support/until';
import { solveTiny } from './testing/jobs';

jest.setTimeout(180_000);

const PASSWORD = 'p@ss/w:rd%+';
const folder = mkdtempSync(join(tmpdir(), 'primalq-tls-'));
const [cert, key] = [join(folder, 'cert.pem'), join(folder, 'key.pem')];
let tlsPort: number;
let service: Service;

function urlWith(password: string, query = `ca=${cert}&cert=${cert}&key=${key}`): string {
  return `rediss://app:${encodeURIComponent(password)}@localhost:${tlsPort}?${query}`;
}

async function withApi(environment: Environment, use: (api: ApiCaller, program: Program) => Promise<void>) {
  const program = new Program('api', { PORT: 0, ...environment });
  try {
    await use(new ApiCaller(await program.ready), program);
  } finally {
    await program.stop();
  }
}

beforeAll(async () => {
  const request =
    'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 1 -subj /CN=localhost';
  const names = ['-addext', 'subjectAltName=DNS:localhost'];
  execFileSync('openssl', [...request.split(' '), ...names, '-keyout', key, '-out', cert], {
    stdio: 'ignore',
  });
  tlsPort = await freePort();
  const tls = [
    '--tls-port',
    String(tlsPort),
    '--tls-cert-file',
    cert,
    '--tls-key-file',
    key,
    '--tls-ca-cert-file',
    cert,
  ];
  // The rights that docs/operations.md says are enough.
  const user = ['--user', 'app', 'on', `>${PASSWORD}`, '~team-*', '&team-*', '+@all', '-@dangerous', '+info'];
  const redis = await startSingle({ args: [...tls, ...user] });
  service = await Service.start({
    redis: { ...redis, url: urlWith(PASSWORD) },
    environment: { PRIMALQ_PREFIX: 'team-a' },
  });
});

afterAll(async () => {
  await service.stop();
  rmSync(folder, { recursive: true });
});

it('works over TLS with a client certificate, as a user who may touch only its prefix', async () => {
  expect((await solveTiny(service)).result?.objective).toBe(6);
  expect((await service.keys()).filter((name) => !name.startsWith('team-a:'))).toEqual([]);
  expect(service.api.log + service.workers[0].log).not.toMatch(/"warn"|"error"/);
});

it('shares nothing with a service of another prefix', async () => {
  const { id } = await solveTiny(service);
  await withApi({ REDIS_URL: urlWith(PASSWORD), PRIMALQ_PREFIX: 'team-b' }, async (other) => {
    expect((await other.call('GET', `/v1/jobs/${id}`)).status).toBe(404);
    expect(await other.all('/v1/workers')).toEqual([]);
  });
});

it.each([
  ['a wrong password', () => urlWith('not-the-password'), 'it wants another user or password'],
  [
    'a certificate that it has no reason to trust',
    () => urlWith(PASSWORD, `cert=${cert}&key=${key}`),
    'the TLS handshake failed',
  ],
])('says at /readyz that it met %s, and logs no password', async (_, url, cause) => {
  await withApi({ REDIS_URL: url() }, async (api, program) => {
    await until(cause, async () => (await api.call('GET', '/readyz')).body.detail?.includes(cause));
    expect(program.log).toMatch('"warn"');
    expect(program.log).not.toMatch(/not-the-password|p@ss|p%40ss/);
  });
});

it('refuses to start with another number of shards than the data has', async () => {
  const worker = new Program('worker', {
    REDIS_URL: urlWith(PASSWORD),
    PRIMALQ_PREFIX: 'team-a',
    PRIMALQ_SHARDS: 4,
    PRIMALQ_THREADS: 1,
  });
  expect(await worker.exited).toBe(2);
  expect(worker.log).toMatch('PRIMALQ_SHARDS: must be 1');
});
