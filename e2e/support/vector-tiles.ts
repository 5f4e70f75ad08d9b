import { gzipSync } from 'node:zlib';
import sqlite from 'node-sqlite3-wasm';
import { PbfWriter } from 'pbf';

const zigzag = (value) => (value << 1) ^ (value >> 31);

function commandsOf({ type, points }) {
  const steps = points.map((point, at) =>
    point.map((value, axis) => zigzag(value - (points[at - 1]?.[axis] ?? 0))),
  );
  const rest = steps.length > 1 ? [2 | ((steps.length - 1) << 3), ...steps.slice(1).flat()] : [];
  return [9, ...steps[0], ...rest, ...(type === 3 ? [15] : [])];
}

function writeLayer([name, features], layer) {
  layer.writeVarintField(15, 2);
  layer.writeStringField(1, name);
  layer.writeVarintField(5, 4096);
  let count = 0;
  features.forEach((feature, index) => {
    const entries = Object.entries(feature.properties);
    layer.writeMessage(2, (_, writer) => {
      writer.writeVarintField(1, index + 1);
      writer.writePackedVarint(
        2,
        entries.flatMap(() => [count, count++]),
      );
      writer.writeVarintField(3, feature.type);
      writer.writePackedVarint(4, commandsOf(feature));
    });
    for (const [key, value] of entries) {
      layer.writeStringField(3, key);
      layer.writeMessage(4, (_, writer) => writer.writeStringField(1, value));
    }
  });
}

/** Each tile is `[z, x, y, layers]`, and each feature of a layer `{type, points, properties}`. */
export function writeMbtiles(file, tiles, format = 'pbf') {
  const database = new sqlite.Database(file);
  database.exec(
    'BEGIN; CREATE TABLE metadata (name, value); CREATE TABLE tiles (zoom_level, tile_column, tile_row, tile_data)',
  );
  database.run("INSERT INTO metadata VALUES ('name', 'Town'), ('format', ?)", [format]);
  for (const [z, x, y, layers] of tiles) {
    const writer = new PbfWriter();
    for (const layer of Object.entries(layers)) writer.writeMessage(3, writeLayer, layer);
    database.run('INSERT INTO tiles VALUES (?, ?, ?, ?)', [
      z,
      x,
      2 ** z - 1 - y,
      gzipSync(writer.finish()),
    ]);
  }
  database.exec('COMMIT');
  database.close();
  return file;
}
