import { InputError, type InputLimits } from '@primalq/problems';
import {
  API_SETTINGS,
  isLoopbackHost,
  LIMIT_SETTINGS,
  readSettings,
  SHARED_SETTINGS,
  type ValuesOf,
} from '@primalq/runtime';

const TABLE = { ...SHARED_SETTINGS, ...API_SETTINGS };

export type ApiSettings = ValuesOf<typeof TABLE> & { readonly limits: InputLimits };

/** For Nest's injection. */
export const SETTINGS = Symbol('settings');

export function readApiSettings(): ApiSettings {
  const settings = readSettings(TABLE);
  if (settings.apiKeys.length === 0 && !isLoopbackHost(settings.host)) {
    throw InputError.at(
      'HOST',
      `listening on ${settings.host} needs API keys; set PRIMALQ_API_KEYS to tenant:key,...`,
    );
  }
  if (new Set(settings.apiKeys.map(({ key }) => key)).size < settings.apiKeys.length) {
    throw InputError.at('PRIMALQ_API_KEYS', 'has the same key twice');
  }
  if (settings.publicUrl !== '' && !/^https?:$/.test(URL.parse(settings.publicUrl)?.protocol ?? '')) {
    throw InputError.at('PRIMALQ_PUBLIC_URL', 'must be an http or https URL');
  }
  return { ...settings, limits: readSettings(LIMIT_SETTINGS) };
}
