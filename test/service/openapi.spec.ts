import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import Ajv from 'ajv/dist/2020';
import addFormats from 'ajv-formats';
import type { Loose } from '../support/api-caller';
import { longJob, tinyJob } from '../support/jobs';
import { startReceiver } from '../support/receiver';
import { Service } from '../support/service';
import { until } from '../support/until';

let service: Service;
let document: Loose;
beforeAll(async () => {
  service = await Service.start();
  document = await service.ok('GET', '/openapi.json');
});
afterAll(() => service.stop());

it('has a valid OpenAPI document, and a page for it', async () => {
  // The validator is an ES module, which jest cannot load.
  const script = `import { Validator } from '@seriousme/openapi-schema-validator';
    import { json } from 'node:stream/consumers';
    console.log(JSON.stringify(await new Validator().validate(await json(process.stdin))));`;
  const verdict = execFileSync(process.execPath, ['--input-type=module', '-e', script], {
    input: JSON.stringify(document),
  });
  expect(JSON.parse(verdict.toString())).toEqual({ valid: true });
  expect(await service.ok('GET', '/docs')).toContain('primalq API');
});

it('answers on every route as the document says', async () => {
  const ajv = addFormats(new Ajv({ strict: false }))
    .addFormat('decimal', true)
    .addSchema({ components: document.components }, 'api');
  const unvisited = new Set(
    Object.entries(document.paths).flatMap(([path, methods]) =>
      Object.keys(methods as object).map((method) => `${method} ${path}`),
    ),
  );
  const expectMatch = (value: unknown, { schema }: Loose) => {
    if (schema.$ref === undefined) return expect(typeof value).toBe('string');
    ajv.validate(`api${schema.$ref}`, value);
    return expect(ajv.errors).toBeNull();
  };

  const call = async (method: string, route: string, id = '', body?: object) => {
    const [path] = route.split('?');
    const operation = document.paths[path][method];
    unvisited.delete(`${method} ${path}`);
    if (body !== undefined) expectMatch(body, operation.requestBody.content['application/json']);
    const reply = await service.call(method.toUpperCase(), route.replace('{id}', id), body, {
      accept: 'application/json',
    });
    const { content } = operation.responses[reply.status >= 400 ? 'default' : reply.status];
    const [mediaType] = (reply.headers.get('content-type') ?? '').split(';');
    if (reply.status === 204) expect(reply.text).toBe('');
    else
      expectMatch(
        mediaType.includes('ndjson') ? JSON.parse(reply.text) : (reply.body ?? reply.text),
        content[mediaType],
      );
    return reply.body;
  };

  const receiver = await startReceiver();
  const webhook = await call('post', '/v1/webhooks', '', { url: receiver.url('/') });
  for (const file of readdirSync('examples').filter((name) => name.endsWith('.json'))) {
    const problem = JSON.parse(readFileSync(`examples/${file}`, 'utf8'));
    expect((await call('post', '/v1/jobs?wait=30', '', { problem })).result.solution).not.toBeNull();
  }
  const job = await call('post', '/v1/jobs', '', { ...longJob(), webhook: { url: receiver.url('/') } });
  await service.jobIn(job.id, 'running');
  await call('get', '/v1/workers');
  for (const action of ['pause', 'resume', 'cancel']) await call('post', `/v1/jobs/{id}/${action}`, job.id);
  for (const part of [
    '',
    '/events',
    '/problem',
    '/checkpoint',
    '/result',
    '/result?format=csv',
    '/result?format=xlsx',
    '/result?format=ics',
  ]) {
    await call('get', `/v1/jobs/{id}${part}`, job.id);
  }
  const batch = await call('post', '/v1/batches?wait=30', '', { jobs: [tinyJob()] });
  for (const action of ['pause', 'resume', 'cancel'])
    await call('post', `/v1/batches/{id}/${action}`, batch.id);
  for (const part of ['', '/events', '/results', '/results?format=csv'])
    await call('get', `/v1/batches/{id}${part}`, batch.id);
  await until('a delivery', () => receiver.at('/').length > 0);
  const { data: deliveries } = await call('get', '/v1/webhooks/{id}/deliveries', webhook.id);
  await call('post', '/v1/deliveries/{id}/replay', deliveries[0].id);
  await call('get', `/v1/deliveries?job=${job.id}`);
  await call('post', '/v1/webhooks/{id}/rotate', webhook.id, {});
  await call('get', '/v1/webhooks/{id}', webhook.id);
  for (const route of ['/v1/jobs', '/v1/batches', '/v1/webhooks', '/healthz', '/readyz', '/metrics'])
    await call('get', route);
  for (const [list, { id }] of Object.entries({ jobs: job, batches: batch, webhooks: webhook }))
    await call('delete', `/v1/${list}/{id}`, id);
  expect((await call('get', '/v1/jobs/{id}', job.id)).status).toBe(404);
  receiver.stop();
  expect([...unvisited]).toEqual([]);
});
