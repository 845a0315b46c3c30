import calculateSlot from 'cluster-key-slot';

/** Of every record that the store writes. Raise it, and keep reading the older ones, when a released record changes. */
export const FORMAT_VERSION = 1;

const SLOTS = 16384;
/** Two, three, four or six masters with equal ranges of slots each own the same number of whole sectors. */
const SECTORS = 12;
/** Shares no factor with `SECTORS`, so twelve shards in a row visit every sector, and neighbours lie far apart. */
const SECTOR_STEP = 5;
const GOLDEN_RATIO = 0.6180339887498949;

/** The hash tag of a shard. Further rounds of twelve fall into the gaps that the earlier ones left in each sector. */
function tagOf(shard: number): string {
  const withinSector = (0.5 + Math.floor(shard / SECTORS) * GOLDEN_RATIO) % 1;
  const wanted = ((((shard * SECTOR_STEP) % SECTORS) + withinSector) / SECTORS) * SLOTS;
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
