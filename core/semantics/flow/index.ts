export * from './completion.js';
export * from './evaluations.js';
export * from './exits.js';
export * from './jumps.js';
export * from './use-exits.js';
