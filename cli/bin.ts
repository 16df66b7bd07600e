#!/usr/bin/env node
import { main } from './main.js';

// Calling process.exit() would cut off output that is still on its way down a pipe.
void main(process.argv.slice(2)).then((code) => {
  process.exitCode = code;
});
