import { readFileSync } from 'node:fs';
import { chunks } from '../core/common/collections';
import { TILES_PER_CALL } from '../core/sources/mapget-source';
import { folderSource, folderWith, siteWith, startMapget } from '../e2e/support/servers';
import { LEVEL, roadTiles, SHEET } from './workload.mjs';

const CALLS_AT_ONCE = 4;
const MS_PER_TICK = 10;

function writeTiles(tiles) {
  const folder = folderWith();
  const tileIds = [];
  for (const tile of tiles) {
    tileIds.push(tile.mapgetTileId);
    folderWith({ [`Roads/${tile.mapgetTileId}.geojson`]: tile }, folder);
  }
  const parts = ['tileId', 'n'].map((partId) => ({ partId, datatype: 'I64' }));
  const featureTypes = [{ name: 'Road', uniqueIdCompositions: [parts] }];
  const layers = { Roads: { zoomLevels: [LEVEL], coverage: tileIds, featureTypes } };
  return { tileIds, folder: folderWith({ 'info.json': { mapId: 'Bench', layers } }, folder) };
}

/** The real mapget with the workload in its cache, hosting the viewer with the workload's sheet. */
export async function startRoads(featureCount, tilesAcross, tilesDown) {
  const { tiles, bounds } = roadTiles(featureCount, tilesAcross, tilesDown);
  const { folder, tileIds } = writeTiles(tiles);
  const webapp = siteWith({ sheets: { roads: SHEET } });
  const server = await startMapget({
    sources: [folderSource(folder)],
    webapp,
    flags: ['--cache-max-tiles', '0'],
  });

  /** Asks for all tiles as the page does, uncompressed, and gives the answers. */
  async function post(route, accept, more = {}) {
    const calls = chunks(tileIds, TILES_PER_CALL);
    const answers = [];
    const work = async () => {
      for (let ids = calls.shift(); ids; ids = calls.shift()) {
        const body = JSON.stringify({
          requests: [{ mapId: 'Bench', layerId: 'Roads', tileIds: ids }],
          ...more,
        });
        const headers = { Accept: accept, 'Accept-Encoding': 'identity' };
        const answer = await fetch(server.url + route, { method: 'POST', headers, body });
        if (!answer.ok) throw new Error(await answer.text());
        answers.push(new Uint8Array(await answer.arrayBuffer()));
      }
    };
    await Promise.all(Array.from({ length: CALLS_AT_ONCE }, work));
    return answers;
  }

  function cpuMs() {
    const fields = readFileSync(`/proc/${server.pid}/stat`, 'utf8').split(') ')[1].split(' ');
    return (Number(fields[11]) + Number(fields[12])) * MS_PER_TICK;
  }

  /** The server's CPU time for evaluating channels through `/filter`. */
  async function filterMs(channels) {
    const start = cpuMs();
    await post('filter', 'application/binary', {
      channels: channels.map((it, index) => ({ channelId: `c${index}`, scope: 'feature', ...it })),
    });
    return cpuMs() - start;
  }

  await post('tiles', 'application/binary');
  return { ...server, webapp, bounds, featureCount, post, cpuMs, filterMs };
}
