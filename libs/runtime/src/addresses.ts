import ipaddr from 'ipaddr.js';

/** A URL's host without the brackets of an IPv6 address or a final dot. */
export function bareHost(host: string): string {
  return host
    .replace(/^\[(.*)\]$/, '$1')
    .replace(/\.$/, '')
    .toLowerCase();
}

export function isLoopbackHost(host: string): boolean {
  const bare = bareHost(host);
  return ipaddr.isValid(bare) ? ipaddr.process(bare).range() === 'loopback' : /(^|\.)localhost$/.test(bare);
}

const GLOBAL_IPV6 = ipaddr.parseCIDR('2000::/3');

/** Whether a webhook to `host` may connect to `address`: a public one, or one that the list names by host, address or range. */
export function isAddressAllowed(host: string, address: string, allowList: readonly string[]): boolean {
  const parsed = ipaddr.process(address);
  if (parsed.range() === 'unicast' && (parsed.kind() === 'ipv4' || parsed.match(GLOBAL_IPV6))) return true;
  return allowList.some((entry) => {
    if (ipaddr.isValid(entry)) return ipaddr.process(entry).toString() === parsed.toString();
    if (!ipaddr.isValidCIDR(entry)) return bareHost(entry) === bareHost(host);
    const range = ipaddr.parseCIDR(entry);
    return range[0].kind() === parsed.kind() && parsed.match(range);
  });
}
