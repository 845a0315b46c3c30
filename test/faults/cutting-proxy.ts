import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';

/** A loopback relay to a loopback port, whose connections can be broken. */
export async function startCuttingProxy(targetPort: number) {
  const links = new Set<{ client: Socket; server: Socket }>();
  const listener = createServer({ noDelay: true }, (client) => {
    const server = connect({ host: '127.0.0.1', port: targetPort, noDelay: true });
    const link = { client, server };
    const end = () => {
      links.delete(link);
      client.destroy();
      server.destroy();
    };
    links.add(link);
    for (const socket of [client, server]) socket.on('error', end).on('close', end);
    client.pipe(server).pipe(client);
  });
  await once(listener.listen(0, '127.0.0.1'), 'listening');
  const cut = () => {
    for (const { client } of links) client.destroy();
  };
  return {
    port: (listener.address() as AddressInfo).port,
    cut,
    /** Until they are cut, the open connections deliver requests and lose the replies, so a client cannot know what was done. */
    loseReplies() {
      for (const { client, server } of links) server.unpipe(client).resume();
    },
    stop() {
      listener.close();
      cut();
    },
  };
}

export type CuttingProxy = Awaited<ReturnType<typeof startCuttingProxy>>;
