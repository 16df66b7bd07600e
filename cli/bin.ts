#!/usr/bin/env node
import { main } from './main.js';

// Calling process.exit() would cut off output that is still on its way down a pipe.
void main(process.argv.slice(2)).then((code) => {
  // Under --test-rules, a test may have failed already.
  process.exitCode ||= code;
});
