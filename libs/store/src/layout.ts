import calculateSlot from 'cluster-key-slot';

/** Of every record that the store writes. Raise it, and keep reading the older ones, when a released record changes. */
export const FORMAT_VERSION = 1;

const SLOTS = 16384;
const GOLDEN_RATIO = 0.6180339887498949;

/**
 * The hash tag of a shard. Slots a golden-ratio step apart spread any number of shards evenly
 * over the ranges that a cluster's masters own.
 */
function tagOf(shard: number): string {
  const wanted = (((shard + 0.25) * GOLDEN_RATIO) % 1) * SLOTS;
  for (let salt = 0; ; salt++) {
    const tag = `${shard}.${salt}`;
    if (Math.abs(calculateSlot(tag) - wanted) < 32) return tag;
  }
}

/** BullMQ keeps a shard's tickets under `<prefix>:<queue name>:`, in the same slot as the shard's own keys. */
export function queueNameOf(shard: number): string {
  return `{${tagOf(shard)}}tickets`;
}

export function keyPrefixOf(prefix: string, shard: number): string {
  return `${prefix}:{${tagOf(shard)}}:`;
}

export function changesChannelOf(prefix: string): string {
  return `${prefix}:changes`;
}
