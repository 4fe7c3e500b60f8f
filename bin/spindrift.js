#!/usr/bin/env node
import { setFlagsFromString } from 'node:v8';

// A run makes little garbage, so a young heap that never grows saves memory at no cost.
if (['run', 'resume', 'validate'].includes(process.argv[2])) setFlagsFromString('--semi-space-growth-factor=1');
await import('../dist/cli.js');
