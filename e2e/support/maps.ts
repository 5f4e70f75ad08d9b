import { metresPerDegree } from '../../core/tiles/earth';
import { encodeTileId, tileAt } from '../../core/tiles/tile-id';
import { folderSource, folderWith } from './servers';

export const [RED, GREEN, BLUE, BLACK, WHITE] = [
  [255, 0, 0],
  [0, 255, 0],
  [0, 0, 255],
  [0, 0, 0],
  [255, 255, 255],
];
export const GROUND = [233, 232, 227];
export const SELECTED = [255, 243, 20];
export const HOVERED = [25, 211, 255];

/** A corner of four tiles at every level from 5 on, so that test maps span several. */
export const ORIGIN = [11.25, 50.625];

/** The place that many metres east, north and up from the origin. */
export function at(east, north, height = 0) {
  const [perDegreeEast, perDegreeNorth] = metresPerDegree(ORIGIN[1], 0);
  return [ORIGIN[0] + east / perDegreeEast, ORIGIN[1] + north / perDegreeNorth, height];
}

export const point = (place) => ({ type: 'MultiPoint', coordinates: [place] });
export const line = (...places) => ({ type: 'LineString', coordinates: places });
export const polygon = (...rings) => ({
  type: 'Polygon',
  coordinates: rings.map((ring) => [...ring, ring[0]]),
});

export function square(east, north, reach, height = 0) {
  return [
    [-1, -1],
    [1, -1],
    [1, 1],
    [-1, 1],
  ].map(([x, y]) => at(east + x * reach, north + y * reach, height));
}

export function queryFor(alt, [lon, lat] = ORIGIN, more = '') {
  return `?lon=${lon}&lat=${lat}&alt=${alt}${more}`;
}

/**
 * A map for the newest mapget. Each feature is `{name, type, layer, geometry, properties,
 * relations}`; a relation's target is a name. Gives the source, and each feature's id by name.
 */
export function mapOf(features, { mapId = 'Test', levels = [13] } = {}) {
  const placed = levels.flatMap((level) =>
    features.map((feature, index) => {
      const [lon, lat] = feature.anchor ?? feature.geometry.coordinates.flat(3);
      const tileId = encodeTileId(tileAt(lon, lat, level), 'packed');
      const { type = 'Thing', layer = 'Things' } = feature;
      return { ...feature, type, layer, tileId, n: index, id: `${type}.${tileId}.${index}` };
    }),
  );
  const ids = Object.fromEntries(placed.map(({ name, id }) => [name, id]));
  const parts = ['tileId', 'n'].map((partId) => ({ partId, datatype: 'I64' }));
  const featureTypes = [...new Set(placed.map(({ type }) => type))].map((name) => ({
    name,
    uniqueIdCompositions: [parts],
  }));

  const layers = {};
  const files = { 'info.json': { mapId, layers } };
  for (const { name, type, layer, tileId, n, id, geometry, properties, relations } of placed) {
    layers[layer] ??= { zoomLevels: levels, coverage: [], featureTypes };
    if (!layers[layer].coverage.includes(tileId)) layers[layer].coverage.push(tileId);
    const tile = (files[`${layer}/${tileId}.geojson`] ??= {
      type: 'FeatureCollection',
      mapId,
      mapgetLayerId: layer,
      mapgetTileId: tileId,
      features: [],
    });
    const related = relations && {
      relations: relations.map((it) => ({ ...it, target: ids[it.target] })),
    };
    tile.features.push({
      type: 'Feature',
      id,
      typeId: type,
      tileId,
      n,
      geometry,
      properties: { name, ...properties },
      ...related,
    });
  }
  return { source: folderSource(folderWith(files)), ids };
}
