import { once } from 'node:events';
import { Command, InvalidArgumentError, Option } from 'commander';
import { chunks } from '../core/common/collections';
import { ProblemError } from '../core/common/problem';
import { DEFAULT_PATIENCE_MS } from '../core/sources/http';
import { type MapgetOptions, MapgetSource, TILES_PER_CALL } from '../core/sources/mapget-source';
import type { Bounds } from '../core/tiles/bounds';
import { describeTile } from '../core/tiles/tile';
import {
  decodeTileId,
  encodeTileId,
  type IdScheme,
  MAX_LEVEL,
  tilesIn,
} from '../core/tiles/tile-id';
import { httpUrl, wholeNumber } from './arguments';
import { report } from './io';

const MAX_TILES = 100_000;
const CALLS_AT_ONCE = 4;

interface FetchFlags {
  map: string;
  layer: string;
  tile?: string[];
  bbox?: Bounds;
  level?: number;
  patience: number;
  wire: MapgetOptions['wire'];
}

function parseBounds(text: string): Bounds {
  const values = text.split(',').map((part) => (part.trim() === '' ? NaN : Number(part)));
  const [west, south, east, north] = values;
  const isValid =
    Math.abs(west) <= 180 && Math.abs(east) <= 180 && south >= -90 && south <= north && north <= 90;
  if (values.length === 4 && isValid)
    return { west, south, east: east < west ? east + 360 : east, north };
  throw new InvalidArgumentError('Expected west,south,east,north in degrees.');
}

/** An id of the other scheme is converted: a server would take it as some other place. */
function toServerId(text: string, scheme: IdScheme): number {
  const id = /^-?\d+$/.test(text) ? Number(text) : NaN;
  const address =
    decodeTileId(id, scheme) ?? decodeTileId(id, scheme === 'grid' ? 'packed' : 'grid');
  if (!address || address.level > MAX_LEVEL)
    throw new ProblemError({ message: `${text} is not a tile id.` });
  return encodeTileId(address, scheme);
}

function wantedTiles({ tile, bbox, level }: FetchFlags, scheme: IdScheme): number[] {
  if (tile) return [...new Set(tile.map((text) => toServerId(text, scheme)))];
  if (!bbox || level === undefined)
    throw new ProblemError({ message: 'Give --tile, or --bbox with --level.' });
  const ids: number[] = [];
  for (const address of tilesIn(bbox, level)) {
    if (ids.push(encodeTileId(address, scheme)) <= MAX_TILES) continue;
    throw new ProblemError({
      message: `The area has more than ${MAX_TILES} tiles at level ${level}.`,
      mend: 'Choose a smaller area or a lower level.',
    });
  }
  return ids;
}

async function fetchTiles(url: string, flags: FetchFlags): Promise<void> {
  const source = new MapgetSource(url, { wire: flags.wire, patienceMs: flags.patience * 1000 });
  const { tiling } = await source.layer(flags.map, flags.layer);
  const calls = chunks(
    wantedTiles(flags, 'scheme' in tiling ? tiling.scheme : 'packed'),
    TILES_PER_CALL,
  );
  const stop = new AbortController();

  const work = async (): Promise<void> => {
    for (let ids = calls.shift(); ids; ids = calls.shift()) {
      for await (const tile of source.tiles(flags.map, flags.layer, ids, stop.signal)) {
        if (!process.stdout.write(`${tile.toJson()}\n`)) await once(process.stdout, 'drain');
        const { error: message } = tile;
        if (message !== undefined)
          report([{ severity: 'error', tile: describeTile(tile.name), message }]);
      }
    }
  };
  await Promise.all(Array.from({ length: CALLS_AT_ONCE }, work)).finally(() => stop.abort());
}

export const fetchCommand = new Command('fetch')
  .description("print tiles from any mapget release, one a line, in the newest release's JSON")
  .argument('<url>', "the server's address", httpUrl)
  .requiredOption('--map <id>', 'the map')
  .requiredOption('--layer <id>', 'the layer')
  .addOption(
    new Option('--tile <ids...>', 'tile ids, of either scheme').conflicts(['bbox', 'level']),
  )
  .option('--bbox <w,s,e,n>', 'an area, in degrees', parseBounds)
  .option('--level <level>', 'the tile level for --bbox', wholeNumber(0, MAX_LEVEL))
  .addOption(
    new Option('--wire <form>', 'how tiles travel')
      .choices(['auto', 'json', 'binary'])
      .default('auto'),
  )
  .option(
    '--patience <seconds>',
    'how long the server may stay silent',
    wholeNumber(1, 86_400),
    DEFAULT_PATIENCE_MS / 1000,
  )
  .action(fetchTiles);
