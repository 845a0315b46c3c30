import { lookup } from 'node:dns/promises';
import { isIP } from 'node:net';
import { bareHost, isAddressAllowed } from '@primalq/runtime';
import type { Reach } from '@primalq/store';
import { buildConnector } from 'undici';

/** How a host becomes addresses, and an address a socket. */
export interface Network {
  resolve(host: string): Promise<string[]>;
  dial: buildConnector.connector;
}

export const REAL_NETWORK: Network = {
  resolve: async (host) => (await lookup(host, { all: true })).map(({ address }) => address),
  dial: buildConnector({ timeout: 5000 }),
};

/**
 * Resolves the host once, judges each address, and dials the address rather than the name,
 * so a name that changes its answer between the check and the connection gains nothing.
 */
export function guardedConnector(reach: Reach, network: Network): buildConnector.connector {
  const allowedAddresses = async (host: string): Promise<string[]> => {
    const addresses = isIP(host) ? [host] : await network.resolve(host);
    const allowed = addresses.filter(
      (address) => reach.isPrivateAllowed || isAddressAllowed(host, address, reach.allowList),
    );
    if (allowed.length === 0) throw new Error(`${host} is a private address, and is not on the allow list`);
    return allowed;
  };

  return (options, connected) => {
    const host = bareHost(options.hostname);
    const dialInTurn = ([address, ...others]: string[]): void => {
      const servername = isIP(host) ? undefined : host;
      network.dial({ ...options, hostname: address, servername }, (...outcome) => {
        if (outcome[0] !== null && others.length > 0) dialInTurn(others);
        else connected(...outcome);
      });
    };
    allowedAddresses(host).then(dialInTurn, (error: Error) => connected(error, null));
  };
}
