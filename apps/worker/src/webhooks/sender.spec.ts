import { buildConnector } from 'undici';
import { type Receiver, startReceiver } from '../../../../test/support/receiver';
import { WebhookSender } from './sender';

let receiver: Receiver;
beforeAll(async () => {
  receiver = await startReceiver();
});
afterAll(() => receiver.stop());

/** Whatever address is dialled, the socket goes to the test's own receiver, so nothing leaves loopback. */
async function send(host: string, resolved: string[], allowList: string[] = [], path = '/') {
  const dialled: string[] = [];
  const loopback = buildConnector({});
  const sender = new WebhookSender(path === '/' ? 15_000 : 200, {
    resolve: async () => resolved,
    dial: (options, connected) => {
      dialled.push(options.hostname);
      loopback({ ...options, hostname: '127.0.0.1', port: String(receiver.port) }, connected);
    },
  });
  const destination = {
    id: 'msg',
    url: `http://${host}${path}`,
    secrets: ['whsec_c2VjcmV0'],
    reach: { isPrivateAllowed: false, allowList },
  };
  const sent = await sender.send(destination, '{}');
  await sender.close();
  return { ...sent, dialled };
}

const PUBLIC = '93.184.215.14';

it.each([
  '127.0.0.1',
  '0.0.0.0',
  '10.1.2.3',
  '172.16.0.1',
  '192.168.1.1',
  '100.64.0.1',
  '169.254.1.1',
  '224.0.0.1',
  '::1',
  '::',
  'fe80::1',
  'fd00::1',
  '::ffff:10.0.0.1',
  '::a00:1',
  '64:ff9b::a00:1',
  '2002:a00:1::',
])('never dials %s, by name or as a literal', async (address) => {
  const refused = { status: null, error: expect.stringContaining('private address'), dialled: [] };
  expect(await send('hook.example', [address])).toMatchObject(refused);
  expect(await send(address.includes(':') ? `[${address}]` : address, [PUBLIC])).toMatchObject(refused);
});

it('dials the address that it judged, not the name', async () => {
  expect(await send('hook.example', ['10.0.0.1', PUBLIC])).toMatchObject({ status: 200, dialled: [PUBLIC] });
  expect(receiver.at('/').at(-1)?.headers.host).toBe('hook.example');
});

it.each(['10.0.0.0/8', '10.1.2.3', 'Hook.example'])(
  'dials a private address that %s allows, and no other',
  async (entry) => {
    expect(await send('hook.example', ['10.1.2.3'], [entry])).toMatchObject({ status: 200 });
    expect(await send('other.example', ['192.168.0.1'], [entry])).toMatchObject({ dialled: [] });
  },
);

it('gives up on a receiver that does not answer', async () => {
  receiver.url('/hangs', () => null);
  expect(await send('hook.example', [PUBLIC], [], '/hangs')).toMatchObject({
    status: null,
    error: 'no answer within 0.2 s',
  });
});
