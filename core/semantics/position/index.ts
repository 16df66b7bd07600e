export * from './callers.js';
export * from './neighbours.js';
export * from './placement.js';
export * from './precedence.js';
export * from './statement-expressions.js';
export * from './surroundings.js';
