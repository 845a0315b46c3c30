export * from './addresses';
export * from './logger';
export * from './program';
export * from './setting-types';
export * from './settings';
