import { at, line, mapOf, polygon, queryFor, square } from './maps';
import { siteWith, startMapget } from './servers';

const road = (name, north, speed, kind) => ({
  name,
  type: 'Road',
  geometry: line(at(-60, north), at(60, north)),
  properties: {
    speed,
    kind,
    layer: { rules: { LIMIT: { kmh: speed, validity: { direction: 'POSITIVE' } } } },
  },
});

export const [FAST, SLOW, PARK] = [at(10, 60), at(10, 20), at(0, -50)];
export const BASE_SHEET =
  '# The shipped sheet\nrules:\n  - type: Road\n    width: 10\n    color: red\n';

/** Two roads and a park under one bundled sheet, on the real mapget. */
export async function startWorkbench(sheet = BASE_SHEET) {
  const features = [
    road('fast', 60, 100, 'motorway'),
    road('slow', 20, 30, 'street'),
    { name: 'park', type: 'Park', geometry: polygon(square(0, -50, 30)) },
  ];
  const { source, ids } = mapOf(features);
  const site = siteWith({ sheets: { Base: sheet } });
  const { url } = await startMapget({ sources: [source], webapp: site });
  return { url: url + queryFor(500), site, ids };
}
