import type { Bounds } from '../../core/tiles/bounds';
import { decodeTileId, tileBounds } from '../../core/tiles/tile-id';
import { groupBy } from '../../core/common/collections';
import type { TileRef } from '../data/layer';
import type { TileStatus, TileStore } from '../data/tile-store';
import type { GridTile } from '../render/tile-grid';
import type { Coverage } from '../view/view-pipeline';

/** Where layers share a tile, the state that most needs attention shows. */
const BY_URGENCY: TileStatus[] = ['failed', 'loading', 'ready', 'empty'];

/** Plain GeoJSON has no grid; the extents of its pieces stand in. */
function boundsOf({ layer, tileId }: TileRef): Bounds | undefined {
  const { tiling } = layer.info;
  const listed = 'listed' in tiling ? tiling.listed.find((it) => it.tileId === tileId) : undefined;
  if (listed && listed.level === undefined) return listed.extent;
  const address =
    'scheme' in tiling
      ? decodeTileId(tileId, tiling.scheme)
      : (decodeTileId(tileId, 'packed') ?? decodeTileId(tileId, 'grid'));
  return address && tileBounds(address);
}

export function gridTiles(coverages: readonly Coverage[], store: TileStore): GridTile[] {
  const tiles = coverages.flatMap(({ plan: { layer }, tileIds }) =>
    tileIds.flatMap((tileId) => {
      const bounds = boundsOf({ layer, tileId });
      return bounds ? [{ layer, tileId, bounds }] : [];
    }),
  );
  return [...groupBy(tiles, ({ bounds }) => JSON.stringify(bounds)).values()].map((same) => {
    const status =
      BY_URGENCY.find((it) => same.some((tile) => store.statusOf(tile) === it)) ?? 'empty';
    const loaded = same.flatMap((tile) => store.get(tile) ?? []);
    const count = loaded.reduce((sum, { featureCount }) => sum + featureCount, 0);
    const errors = new Set(same.flatMap((tile) => store.problemOf(tile)?.message ?? []));
    const state = status === 'ready' ? `${count} ${count === 1 ? 'feature' : 'features'}` : status;
    const height = loaded.find(({ extent }) => extent)?.extent?.bottom ?? 0;
    return {
      bounds: same[0].bounds,
      height,
      status,
      lines: [String(same[0].tileId), state, ...errors],
    };
  });
}
