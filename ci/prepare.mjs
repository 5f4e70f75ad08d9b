// Builds all that the package ships. npm runs it before packing, and when installing from git.

import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import './build.mjs';
import { filesIn, run, unlessCurrent } from './steps.mjs';

const TYPES = 'dist/types';

await unlessCurrent('types', { inputs: ['core', 'ci/prepare.mjs'], outputs: [TYPES] }, () => {
  rmSync(TYPES, { recursive: true, force: true });
  run(process.execPath, ['node_modules/typescript/bin/tsc', '-p', 'ci/tsconfig.types.json']);
  // Node's resolution wants the endings that the sources leave out.
  for (const file of filesIn(TYPES)) {
    const declarations = readFileSync(file, 'utf8');
    writeFileSync(file, declarations.replace(/((?:from |import\()(['"])\.[^'"]*)\2/g, '$1.js$2'));
  }
});
