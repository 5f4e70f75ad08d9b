import { Cartesian3 } from '@cesium/core';
import { PNG } from 'pngjs';
import { ORIGIN } from './maps';

const LAST_LEVEL = 13;

/** A round hill of 300 m on a plain at 200 m. */
export function heightAt(lon, lat) {
  const squared = ((lon - ORIGIN[0]) * 70_700) ** 2 + ((lat - ORIGIN[1]) * 111_200) ** 2;
  return 200 + 300 * Math.exp(-squared / 500 ** 2);
}

/** Around the origin, the tiles of each level: `[level, x, y]`. */
function tilesAround(indexesAt) {
  return Array.from({ length: LAST_LEVEL + 1 }, (_, level) => {
    const [x, y, columns, rows] = indexesAt(level);
    const near = [-1, 0, 1].flatMap((right) =>
      [-1, 0, 1].map((down) => [level, x + right, y + down]),
    );
    return near.filter(
      ([, column, row]) => column >= 0 && row >= 0 && column < columns && row < rows,
    );
  }).flat();
}

export function terrariumFiles() {
  const size = 128;
  const northing = 0.5 - Math.atanh(Math.sin((ORIGIN[1] * Math.PI) / 180)) / (2 * Math.PI);
  const tiles = tilesAround((z) => [
    Math.floor((ORIGIN[0] / 360 + 0.5) * 2 ** z),
    Math.floor(northing * 2 ** z),
    2 ** z,
    2 ** z,
  ]);
  const files = tiles.map(([z, x, y]) => {
    const png = new PNG({ width: size, height: size });
    for (let pixel = 0; pixel < size * size; pixel++) {
      const lon = ((x + ((pixel % size) + 0.5) / size) / 2 ** z) * 360 - 180;
      const south = (y + (Math.floor(pixel / size) + 0.5) / size) / 2 ** z;
      const value =
        heightAt(lon, (Math.atan(Math.sinh(Math.PI * (1 - 2 * south))) * 180) / Math.PI) + 32768;
      png.data.set([value >> 8, value & 255, (value % 1) * 256, 255], pixel * 4);
    }
    return [`terrain/${z}/${x}/${y}.png`, PNG.sync.write(png)];
  });
  return Object.fromEntries(files);
}

function quantizedMesh(level, x, y) {
  const side = level > 10 ? 49 : 9;
  const span = 180 / 2 ** level;
  const [west, south] = [x * span - 180, y * span - 90];

  // The format wants vertices in the order of their first use.
  const order = new Map();
  const indices = [];
  for (let cell = 0; cell < (side - 1) ** 2; cell++) {
    const corner = Math.floor(cell / (side - 1)) * side + (cell % (side - 1));
    for (const step of [0, 1, side, 1, side + 1, side]) {
      const isNew = !order.has(corner + step);
      if (isNew) order.set(corner + step, order.size);
      indices.push(isNew ? 0 : order.size - order.get(corner + step));
    }
  }
  const shares = [...order.keys()].map((vertex) => [
    (vertex % side) / (side - 1),
    Math.floor(vertex / side) / (side - 1),
  ]);
  const zigzagDeltas = (values) =>
    values
      .map((share) => Math.round(share * 32767))
      .map((value, i, all) => {
        const delta = value - (all[i - 1] ?? 0);
        return (delta << 1) ^ (delta >> 31);
      });
  const heights = shares.map(([u, v]) => (heightAt(west + u * span, south + v * span) - 200) / 300);
  const edge = (axis, value) =>
    shares.flatMap((share, vertex) => (share[axis] === value ? [vertex] : []));

  const { x: cx, y: cy, z: cz } = Cartesian3.fromDegrees(west + span / 2, south + span / 2, 350);
  const parts = [
    Float64Array.of(cx, cy, cz),
    Float32Array.of(200, 500),
    Float64Array.of(cx, cy, cz, span * 111_320 + 500, cx / 1e3, cy / 1e3, cz / 1e3),
    Uint32Array.of(shares.length),
    ...[shares.map(([u]) => u), shares.map(([, v]) => v), heights].map((values) =>
      Uint16Array.from(zigzagDeltas(values)),
    ),
    Uint32Array.of(indices.length / 3),
    Uint16Array.from(indices),
    ...[edge(0, 0), edge(1, 0), edge(0, 1), edge(1, 1)].flatMap((list) => [
      Uint32Array.of(list.length),
      Uint16Array.from(list),
    ]),
  ];
  return Buffer.concat(parts.map(({ buffer }) => Buffer.from(buffer)));
}

export function quantizedMeshFiles() {
  const tiles = tilesAround((z) => [
    Math.floor((ORIGIN[0] / 180 + 1) * 2 ** z),
    Math.floor((ORIGIN[1] / 180 + 0.5) * 2 ** z),
    2 ** (z + 1),
    2 ** z,
  ]);
  const available = Array.from({ length: LAST_LEVEL + 1 }, (_, level) =>
    tiles
      .filter(([z]) => z === level)
      .map(([, x, y]) => ({ startX: x, endX: x, startY: y, endY: y })),
  );
  const layer = {
    format: 'quantized-mesh-1.0',
    scheme: 'tms',
    projection: 'EPSG:4326',
    tiles: ['{z}/{x}/{y}.terrain'],
    available,
  };
  const files = tiles.map(([z, x, y]) => [
    `terrain/${z}/${x}/${y}.terrain`,
    quantizedMesh(z, x, y),
  ]);
  return { 'terrain/layer.json': layer, ...Object.fromEntries(files) };
}
