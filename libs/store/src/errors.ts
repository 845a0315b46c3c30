/** Redis cannot serve the request now. Trying again later may work. */
export class StoreUnavailableError extends Error {
  override readonly name: string = 'StoreUnavailableError';
}

/** The store understood the request and declined it. */
export class StoreRefusal extends Error {
  override readonly name: string = 'StoreRefusal';

  constructor(
    readonly reason: 'missing' | 'conflict' | 'quota',
    message: string,
  ) {
    super(message);
  }
}
