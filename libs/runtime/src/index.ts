export * from './setting-types';
export * from './settings';
