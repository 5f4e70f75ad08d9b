import { encodeTileId, tileAt, tileBounds } from '../core/tiles/tile-id';

export const LEVEL = 13;
export const VERTICES = 10;

/** A small seeded generator, so that every run measures the same data. */
function randomFrom(seed) {
  let state = seed;
  return () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

/** A square of tiles with road-like lines in mapget's JSON, and the area that they cover. */
export function roadTiles(featureCount, tilesAcross) {
  const random = randomFrom(1);
  const corner = tileAt(11, 48, LEVEL);
  const addresses = Array.from({ length: tilesAcross ** 2 }, (_, i) => ({
    level: LEVEL,
    column: corner.column + (i % tilesAcross),
    row: corner.row + Math.floor(i / tilesAcross),
  }));

  const tiles = addresses.map((address, index) => {
    const { west, south, east, north } = tileBounds(address);
    const tileId = encodeTileId(address, 'packed');
    const count =
      Math.floor((featureCount * (index + 1)) / addresses.length) -
      Math.floor((featureCount * index) / addresses.length);
    const features = Array.from({ length: count }, (_, n) => {
      let [lon, lat, heading] = [
        west + random() * (east - west),
        south + random() * (north - south),
        random() * 7,
      ];
      const coordinates = Array.from({ length: VERTICES }, () => {
        heading += random() - 0.5;
        return [(lon += Math.cos(heading) * 2e-4), (lat += Math.sin(heading) * 2e-4), 0];
      });
      const properties = { frc: Math.floor(random() * 8) };
      return {
        type: 'Feature',
        id: `Road.${tileId}.${n}`,
        typeId: 'Road',
        tileId,
        n,
        geometry: { type: 'LineString', coordinates },
        properties,
      };
    });
    return {
      type: 'FeatureCollection',
      mapId: 'Bench',
      mapgetLayerId: 'Roads',
      mapgetTileId: tileId,
      features,
    };
  });

  const [first, last] = [addresses[0], addresses.at(-1)].map(tileBounds);
  return {
    tiles,
    bounds: { west: first.west, north: first.north, east: last.east, south: last.south },
  };
}
