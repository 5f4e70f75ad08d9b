import { type JsonEdit, toJson } from './json-writer';
import { Name } from './layout';
import type { Tile } from './tile';

export function toGeoJson(tiles: readonly Tile[], edit?: JsonEdit): string {
  const features = tiles.flatMap(({ document, features: nodes }) =>
    Array.from(nodes, (node) => {
      // mapget leaves these out where they are empty, but GeoJSON requires them.
      const missing = (['geometry', 'properties'] as const).filter(
        (name) => document.member(node, Name[name]) < 0,
      );
      return toJson(document, node, edit).replace(
        /}$/,
        `${missing.map((name) => `,"${name}":null`).join('')}}`,
      );
    }),
  );
  return `{"type":"FeatureCollection","features":[\n${features.join(',\n')}\n]}\n`;
}
