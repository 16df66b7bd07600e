export * from './callers.js';
export { startsDeclaration } from './excerpts.js';
export type { Landing } from './landing.js';
export { landingsAt, landingsOf } from './landings.js';
export * from './placement.js';
export * from './precedence.js';
export * from './statement-expressions.js';
export * from './surroundings.js';
