// Packs the built viewer for those without Node.

import { readFileSync, writeFileSync } from 'node:fs';
import { relative } from 'node:path';
import './build.mjs';
import { filesIn } from './steps.mjs';

const { zipSync } = await import('fflate');
const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
const target = process.argv[2] ?? `weitblick-${version}.zip`;
const entries = filesIn('static').map((file) => [
  `weitblick/${relative('static', file).replaceAll('\\', '/')}`,
  readFileSync(file),
]);
writeFileSync(target, zipSync(Object.fromEntries(entries)));
console.log(target);
