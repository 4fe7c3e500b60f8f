// Builds all that the package ships. npm runs it for `npm pack`, `npm install` and an install from a git URL.
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import './build.js';

const { caseJsonSchema } = await import('../dist/index.js');
writeFileSync(new URL('../dist/case.schema.json', import.meta.url), `${JSON.stringify(caseJsonSchema())}\n`);
process.exitCode = spawnSync('tsc -p tsconfig.types.json', { shell: true, stdio: ['ignore', 2, 2] }).status ?? 1;
