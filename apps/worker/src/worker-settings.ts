import { SHARED_SETTINGS, type ValuesOf, WORKER_SETTINGS } from '@primalq/runtime';

export const WORKER_SETTING_TABLE = { ...SHARED_SETTINGS, ...WORKER_SETTINGS };

export type WorkerSettings = ValuesOf<typeof WORKER_SETTING_TABLE>;

/** For Nest's injection. */
export const SETTINGS = Symbol('settings');
