import type { YamlMap, YamlNode } from './yaml/tree';

/** erdblick's three generations of sheets: up to 2025, early 2026, and `version: 2`. */
export type SheetDialect = 'classic' | '2026' | 'version 2';

const ONLY_IN_2026 = [
  'billboard',
  'fidelity',
  'lateral-offset',
  'lod',
  'offset-increment',
  'offset-type',
  'stage',
];
const DROPPED_IN_2026 = [
  'geometry-name',
  'near-far-scale',
  'offset-scale-by-distance',
  'scale-by-distance',
  'translucency-by-distance',
];

function keysBelow(root: YamlNode): Set<string> {
  const keys = new Set<string>();
  const nodes = new Set([root]);
  for (const node of nodes) {
    if (node.kind === 'list') node.items.forEach((item) => nodes.add(item));
    if (node.kind !== 'map') continue;
    for (const [key, { value }] of node.entries) {
      keys.add(key);
      nodes.add(value);
    }
  }
  return keys;
}

/** 2026 sheets still say `version: 1.0`, so only their keys give them away. */
export function detectDialect(root: YamlMap): SheetDialect {
  const version = root.entries.get('version')?.value;
  if (version?.kind === 'scalar' && Number(version.text) === 2) return 'version 2';
  const keys = keysBelow(root);
  const has = (key: string): boolean => keys.has(key);
  return ONLY_IN_2026.some(has) && !DROPPED_IN_2026.some(has) ? '2026' : 'classic';
}
