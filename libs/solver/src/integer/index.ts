export * from './int-math';
export * from './integer-engine';
export * from './integer-form';
export * from './integer-model';
