import { changesChannelOf } from '../layout';
import { type Connection, connect } from '../redis/connect';
import type { StoreSetup } from '../store';

/** Tells listeners that a job or batch has news. One connection serves any number of them. */
export class ChangeFeed {
  private readonly listeners = new Map<string, Set<() => void>>();
  private readonly connection: Connection;

  constructor({ target, prefix }: StoreSetup, onError: (error: Error) => void) {
    this.connection = connect(target, 'patient').on('error', onError);
    this.connection.on('message', (_channel: string, ids: string) => {
      if (this.listeners.size > 0) for (const id of ids.split(' ')) this.notify(id);
    });
    // Whatever was published while there was no subscription is lost, so everyone looks again.
    this.connection.on('ready', () => {
      this.connection.subscribe(changesChannelOf(prefix)).then(() => this.notifyAll(), onError);
    });
    this.connection.on('close', () => this.notifyAll());
  }

  /** Returns the function that stops listening. */
  listen(id: string, listener: () => void): () => void {
    const listeners = this.listeners.get(id) ?? new Set();
    this.listeners.set(id, listeners.add(listener));
    return () => {
      if (listeners.delete(listener) && listeners.size === 0) this.listeners.delete(id);
    };
  }

  close(): void {
    this.connection.disconnect();
  }

  private notifyAll(): void {
    for (const id of this.listeners.keys()) this.notify(id);
  }

  private notify(id: string): void {
    for (const listener of this.listeners.get(id) ?? []) listener();
  }
}
