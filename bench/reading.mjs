import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { FeatureScope } from '../core/draw/scopes';
import { Expression } from '../core/simfil/expression';
import { readBinaryTiles } from '../core/sources/binary/tile-reader';
import { splitLines } from '../core/sources/http';
import { readCatalog } from '../core/sources/mapget-catalog';
import { sheetDialect } from '../core/style/expressions';
import { readTileJson } from '../core/tiles/json-reader';
import { atMost, medianOf, timesLess } from './rows.mjs';

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc');

const CHAIN =
  "properties.frc == 100 and 'red' or properties.frc == 101 and 'blue' or properties.frc == 102 and 'tan'";
/** None matches, so that the server's time holds no output. */
const EXPRESSIONS = [
  ['A path', 'properties.layer.build.LANES.missing', 10],
  ['A comparison', 'properties.frc > 9', 10],
  ['A colour chain', CHAIN, 10],
  ['**.field > n', '**.speedKmh > 500', 50],
];
/** The server's clock is coarse, so it gets each expression several times over. */
const COPIES = 4;
/** Ours takes some 30 ms, which one hiccup of the machine doubles. */
const SHORT_RUNS = 9;

function heldBytes() {
  // Buffers are freed one collection after their objects.
  collectGarbage();
  collectGarbage();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

async function cost(read) {
  const before = heldBytes();
  const start = performance.now();
  const result = await read();
  const ms = performance.now() - start;
  return { ms, megabytes: (heldBytes() - before) / 1e6, count: result.length };
}

async function binaryReader(server) {
  const answers = await server.post('tiles', 'application/binary');
  const { compositions } = readCatalog(await (await fetch(`${server.url}sources`)).json()).get(
    'Bench',
  );
  return async () => {
    const tiles = [];
    for (const answer of answers) {
      for await (const tile of readBinaryTiles([answer], new URL(server.url), compositions))
        tiles.push(tile);
    }
    return tiles;
  };
}

export async function readingRows(server) {
  const lines = [];
  for await (const line of splitLines(await server.post('tiles', 'application/jsonl')))
    lines.push(line);
  const readBinary = await binaryReader(server);
  const decoder = new TextDecoder();
  const parse = await medianOf(() => cost(() => lines.map((it) => JSON.parse(decoder.decode(it)))));
  const json = await medianOf(() => cost(() => lines.map(readTileJson)));
  const binary = await medianOf(() => cost(readBinary));
  if (binary.count !== lines.length) throw new Error('Some binary tiles were not read.');
  return [
    atMost('Reading tiles from JSON', 'JSON.parse', json.ms, parse.ms, 1.5),
    atMost('Reading tiles from binary', 'JSON.parse', binary.ms, parse.ms, 0.5),
    atMost('Memory of read tiles', 'JSON.parse', binary.megabytes, parse.megabytes, 0.5, 'MB'),
  ];
}

export async function expressionRows(server) {
  const readTiles = await binaryReader(server);
  const serverMs = (featureFilter) =>
    medianOf(() =>
      server.filterMs(
        Array.from({ length: COPIES }, (_, n) => ({
          featureFilter: featureFilter + ' '.repeat(n),
        })),
      ),
    );
  const idle = await serverMs('false');
  const perFeature = (ms) => (ms * 1e6) / server.featureCount;
  const options = new Map();

  const rows = [];
  for (const [measure, text, factor] of EXPRESSIONS) {
    const expression = new Expression(text, sheetDialect([], false));
    const ours = await medianOf(async () => {
      // Fresh tiles, so that building the index for `**` counts.
      const tiles = await readTiles();
      const scopes = tiles.flatMap((tile) =>
        Array.from(tile.features, (_, n) => new FeatureScope(tile, n, options)),
      );
      const constants = [];
      collectGarbage();
      const start = performance.now();
      for (const scope of scopes) expression.first(scope, constants, (value) => value === true);
      return performance.now() - start;
    }, SHORT_RUNS);
    const theirs = ((await serverMs(text)) - idle) / COPIES;
    rows.push(
      timesLess(
        `${measure}, per feature`,
        'simfil in /filter',
        perFeature(ours),
        perFeature(theirs),
        factor,
        'ns',
      ),
    );
  }
  return rows;
}
