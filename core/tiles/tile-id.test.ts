import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeTileId, encodeTileId, tileAt, tileBounds, tilesIn } from './tile-id';

test.each([
  [11.0, 48.0, 13, 545379728, 37331980976141],
  [8.424, 49.003, 15, -2011564079, 147322162315279],
  [-122.42, 37.77, 13, 611094392, 11252970094605],
  [151.21, -33.87, 10, 68099066, 8091764523018],
  [-58.38, -34.6, 15, -113361550, 95092062421007],
  [-0.001, -0.001, 1, 131079, 4295032833],
  [-10, 10, 0, 65537, 0],
])('the ids of %d, %d at level %d', (lon, lat, level, packed, grid) => {
  const address = tileAt(lon, lat, level);
  expect([encodeTileId(address, 'packed'), encodeTileId(address, 'grid')]).toEqual([packed, grid]);
});

test('an id leads back to a tile that holds its place', () => {
  const degrees = (most) =>
    fc.integer({ min: -most * 1000, max: most * 1000 - 1 }).map((it) => it / 1000);
  const property = fc.property(
    degrees(180),
    degrees(90),
    fc.nat(15),
    fc.constantFrom('grid', 'packed'),
    (lon, lat, level, scheme) => {
      const { west, south, east, north } = tileBounds(
        decodeTileId(encodeTileId(tileAt(lon, lat, level), scheme), scheme),
      );
      return west <= lon && lon <= east && south <= lat && lat <= north;
    },
  );
  fc.assert(property, { seed: 6, numRuns: 2000 });
});

test('an id of one scheme is none in the other', () => {
  expect(decodeTileId(37331980976141, 'packed')).toBeUndefined();
  expect(decodeTileId(545379728, 'grid')).toBeUndefined();
});

test('an area across the antimeridian has tiles on both sides', () => {
  const tiles = [...tilesIn({ west: 170, south: 1, east: 190, north: 2 }, 3)];
  expect(tiles.map(({ column }) => column)).toEqual([15, 0]);
});
