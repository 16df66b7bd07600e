export * from './branches.js';
export * from './build-scripts.js';
export * from './language.js';
export * from './msvc.js';
export * from './standard.js';
