import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parse } from 'yaml';
import { ApiCaller } from '../support/api-caller';
import { freePort, type RedisServer, startRedisServer } from '../support/redis-server';
import { until } from '../support/until';
import { replayDockerfile, type Stage } from './testing/replay-dockerfile';

jest.setTimeout(900_000);

const { services } = parse(readFileSync('docker/compose.yaml', 'utf8'), { merge: true });
const folder = mkdtempSync(join(tmpdir(), 'primalq-image-'));
const containers: ChildProcess[] = [];
let image: Stage;
let redis: RedisServer;

beforeAll(async () => {
  redis = await startRedisServer({ args: services.redis.command.slice(1) });
  image = await replayDockerfile(folder);
});

afterAll(async () => {
  for (const container of containers) container.kill('SIGKILL');
  await redis.stop();
  rmSync(folder, { recursive: true, force: true });
});

/** Starts a service of the compose file from the image's files, on loopback and a port of its own. */
async function up(name: 'api' | 'worker') {
  const port = String(await freePort());
  const composed = Object.entries<string>(services[name].environment).map(([variable, text]) => [
    variable,
    text.replace(/^\$\{\w+:-(.*)\}$/, '$1').replace(/^\$\{PRIMALQ_API_KEYS:\?.*\}$/, 'default:key'),
  ]);
  const env = {
    PATH: process.env.PATH,
    ...image.environment,
    ...Object.fromEntries(composed),
    ...{
      REDIS_URL: redis.url,
      HOST: '127.0.0.1',
      PRIMALQ_METRICS_HOST: '127.0.0.1',
      PORT: port,
      PRIMALQ_METRICS_PORT: port,
    },
  };
  const run = ([program, ...args]: string[]) =>
    spawn(program, args, { cwd: image.workdir, env, stdio: 'ignore' });
  const container = run([...JSON.parse(image.described.ENTRYPOINT), ...services[name].command]);
  containers.push(container);
  const isHealthy = async () =>
    (await once(run(JSON.parse(image.described.HEALTHCHECK.split(' CMD ')[1])), 'exit'))[0] === 0;
  const url = `http://127.0.0.1:${port}`;
  await until(
    `the ${name} to be ready`,
    () =>
      fetch(`${url}/readyz`).then(
        ({ ok }) => ok,
        () => false,
      ),
    120_000,
  );
  return { url, container, isHealthy };
}

it('holds no source and no development package, and does not run as root', () => {
  const present = ['dist/cli.js', 'libs', 'node_modules/typescript', 'node_modules/jest'].filter((path) =>
    existsSync(join(image.workdir, path)),
  );
  expect(present).toEqual(['dist/cli.js']);
  expect(image.described.USER).toMatch(/^[1-9]\d*:/);
  expect(image.environment.PRIMALQ_METRICS_PORT).toBe(image.environment.PORT);
});

it('serves and solves as the compose file starts it, reports its health, and stops on SIGTERM', async () => {
  const started = await Promise.all([up('api'), up('worker'), up('worker')]);
  const api = new ApiCaller(started[0].url, 'key');
  const mixed = {
    kind: 'linear',
    variables: [{ id: 'x', type: 'continuous', min: 0.5 }],
    objective: { x: 1 },
    constraints: [],
  };
  expect((await api.ok('POST', '/v1/jobs?wait=120', { problem: mixed })).result).toMatchObject({
    engine: 'highs',
    objective: 0.5,
  });
  const workbook = readFileSync(join(image.workdir, 'examples/staffing.xlsx'));
  const { id } = await api.ok('POST', '/v1/jobs?format=xlsx&wait=120', workbook);
  for (const path of ['/', '/docs', `/v1/jobs/${id}/result?format=xlsx`]) await api.ok('GET', path);
  expect(await api.all('/v1/workers')).toHaveLength(2);

  const health = () => Promise.all(started.slice(0, 2).map(({ isHealthy }) => isHealthy()));
  expect(await health()).toEqual([true, true]);
  await redis.kill();
  expect(await health()).toEqual([false, false]);
  await redis.restart();
  await until(
    'the result to be back',
    async () => (await api.call('GET', `/v1/jobs/${id}/result`)).status === 200,
  );
  for (const { container } of started) {
    container.kill('SIGTERM');
    expect(await once(container, 'exit')).toEqual([0, null]);
  }
});
