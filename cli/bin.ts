#!/usr/bin/env node
import { main } from './main.js';

// Calling process.exit() would cut off output that is still on its way down a pipe.
process.exitCode = await main(process.argv.slice(2));
