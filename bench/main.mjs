import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { build } from 'esbuild';
import sirv from 'sirv';
import { CESIUM_BUILD_OPTIONS } from '../ci/bundle-cesium.mjs';
import { installBrowser } from '../ci/test-tools.mjs';
import { cleanUp } from '../e2e/support/servers';
import { newContext } from '../e2e/support/viewer';
import { VERTICES } from './workload.mjs';

const FEATURES = 100_000;
const RUNS = 3;
const TARGET = 50;
const FOLDER = '.cache/bench';
const PAGE = `<!doctype html><style>body{margin:0} canvas,div{width:100vw;height:100vh}</style><div></div>
<script>CESIUM_BASE_URL = 'cesium/'</script><script type="module" src="page.js"></script>`;

async function servePage() {
  mkdirSync(FOLDER, { recursive: true });
  cpSync('static/cesium', `${FOLDER}/cesium`, { recursive: true });
  writeFileSync(`${FOLDER}/index.html`, PAGE);
  await build({
    ...CESIUM_BUILD_OPTIONS,
    entryPoints: ['bench/first-frame.page.mjs'],
    outfile: `${FOLDER}/page.js`,
  });
  const server = createServer(sirv(FOLDER, { dev: true })).unref();
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  return `http://127.0.0.1:${server.address().port}/`;
}

async function firstFrame(url, technique) {
  const context = await newContext({ width: 1000, height: 800 });
  const page = await context.newPage();
  await page.goto(url);
  const { milliseconds, indices } = await page.evaluate(
    (args) => window.measureFirstFrame(...args),
    [technique, FEATURES],
  );
  await context.close();
  if (indices < FEATURES * (VERTICES - 1) * 6)
    throw new Error(`${technique} did not draw all lines.`);
  return milliseconds;
}

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

await installBrowser();
const url = await servePage();
const times = { weitblick: [], cesium: [] };
for (let run = 0; run < RUNS; run++) {
  for (const technique of Object.keys(times))
    times[technique].push(await firstFrame(url, technique));
}
await cleanUp();

const [ours, theirs] = [median(times.weitblick), median(times.cesium)];
const row = {
  measure: 'Main-thread time to first frame',
  beside: "Cesium's synchronous Primitive with PolylineGeometry",
  oursMs: Math.round(ours),
  theirsMs: Math.round(theirs),
  ratio: Number((theirs / ours).toFixed(1)),
  target: TARGET,
  met: theirs / ours >= TARGET,
};
if (process.argv.includes('--json')) console.log(JSON.stringify([row], null, 2));
else
  console.log(
    `${row.measure}, ${FEATURES} lines: ${row.oursMs} ms, against ${row.theirsMs} ms for ${row.beside}.\n${row.ratio} times less; the target of ${TARGET} is ${row.met ? 'met' : 'missed'}.`,
  );
