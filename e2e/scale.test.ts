import { afterEach, describe, expect, test } from 'vitest';
import {
  at,
  BLUE,
  GROUND,
  line,
  mapOf,
  ORIGIN,
  point,
  polygon,
  queryFor,
  RED,
  square,
} from './support/maps';
import { cleanUp, siteWith, startMapget } from './support/servers';
import { openViewer } from './support/viewer';

// Fields whose effect shows only as the camera moves, tilts, or meets a denser screen.

const [lon, lat] = ORIGIN;
/** The map pane is 719 pixels wide; from this height a metre is a pixel. */
const ALTITUDE = 719 / 2 / Math.tan(Math.PI / 6);

async function open(features, sheets, query, options = {}) {
  const { url } = await startMapget({
    sources: [mapOf(features).source],
    webapp: siteWith({ sheets }),
  });
  return openViewer(url + query, { ratio: 1, ...options });
}

afterEach(cleanUp);

describe.each(['3D', '2D'])('in %s', (mode) => {
  test('draws are picked however far they reach beyond their vertices', async () => {
    const features = [
      { name: 'wide', geometry: point(at(-150, 20)) },
      { name: 'aside', geometry: line(at(100, 20), at(100, 40)) },
    ];
    const sheet = `rules:
  - {geometry: point, width: 300}
  - {geometry: line, width: 4, lateral-offset: 150, lateral-offset-unit: pixel}`;
    const viewer = await open(features, { sheet }, queryFor(ALTITUDE), { ratio: 0.5 });
    await viewer.setMode(mode);
    const idsAt = (east, north) => viewer.idsAt(at(east, north));
    expect(
      await Promise.all([idsAt(-150, 160), idsAt(-150, 185), idsAt(250, 30), idsAt(100, 30)]),
    ).toEqual([[expect.stringMatching(/\.0$/)], [], [expect.stringMatching(/\.1$/)], []]);
  });

  test('metres grow with the zoom and pixels do not; a mitre is a parallel curve; details come and go', async () => {
    const across = (north) => line(at(-60, north), at(60, north));
    const features = [
      { name: 'metres', geometry: across(100) },
      { name: 'pixels', geometry: across(50) },
      { name: 'corner', geometry: line(at(-140, -60), at(-100, -60), at(-100, -20)) },
      {
        name: 'stacked',
        geometry: across(-90),
        properties: { layer: { rules: { A: { k: 1 }, B: { k: 1 } } } },
      },
      { name: 'label', geometry: point(at(120, 0)) },
      { name: 'coarse', geometry: polygon(square(0, -20, 25)) },
      { name: 'fine', geometry: polygon(square(110, -80, 25)) },
    ];
    const sheet = `version: 2
lod-thresholds: [70, 60, 50, 40, 30, 2, 1]
rules:
  - {filter: name == 'metres', color: red, width: 4, dashed: true, dash-length: 8, dash-unit: m, lateral-offset: 10}
  - {filter: name == 'pixels', color: red, width: 4, dashed: true, dash-length: 8, lateral-offset: 10, lateral-offset-unit: px}
  - {filter: name == 'corner', color: red, width: 4, offset: [10, 0, 0], offset-type: miter}
  - {scope: attribute, color: blue, width: 4, offset-increment: [12, 0, 0]}
  - {filter: name == 'label', opacity: 0, label-text: H, label-color: red, label-size: 20, label-font-weight: 700, label-size-units: meters}
  - {filter: name == 'coarse', color: red, lod-range: [0, 6]}
  - {filter: name == 'fine', color: red, min-lod-expression: 7}`;
    const viewer = await open(features, { sheet }, queryFor(ALTITUDE));
    await viewer.setMode(mode);

    for (const zoom of [1, 2]) {
      await viewer.goTo({ lon, lat, alt: ALTITUDE / zoom });
      const shot = await viewer.shot();
      const firstDash = async (north, shift) => {
        const start = await viewer.pixelOf(at(-60, north));
        return shot.find(
          RED,
          { x: start.x + 2, y: start.y + shift },
          6 * zoom + (shift === 10 ? 4 / zoom : 6),
          0,
        ).count;
      };
      expect(Math.abs((await firstDash(100, 10 * zoom)) - 8 * zoom)).toBeLessThanOrEqual(1);
      expect(Math.abs((await firstDash(50, 10)) - 8)).toBeLessThanOrEqual(1);
      for (const place of [at(-120, -70), at(-90, -40), at(-90, -70)])
        expect(shot.at(await viewer.pixelOf(place))).toEqual(RED);
      for (const north of [-90, -102])
        expect(shot.at(await viewer.pixelOf(at(0, north)))).toEqual(BLUE);
      expect(
        Math.abs(shot.find(RED, await viewer.pixelOf(at(120, 0)), 25).height - 14.4 * zoom),
      ).toBeLessThanOrEqual(2);
    }

    // One tile fills the view at about 3 m a pixel, and two at about 4.3 m.
    const colorsFrom = async (metresPerPixel) => {
      await viewer.goTo({ lon, lat, alt: ALTITUDE * metresPerPixel });
      return [await viewer.colorAt(at(0, -20)), await viewer.colorAt(at(110, -80))];
    };
    expect(await colorsFrom(2)).toEqual([GROUND, RED]);
    const [coarse, fading] = await colorsFrom(3.65);
    expect(coarse).toEqual(RED);
    expect(fading[1]).toBeGreaterThan(60);
    expect(fading[1]).toBeLessThan(170);
    expect(await colorsFrom(5)).toEqual([RED, GROUND]);
  });
});

test('tilted, walls are shaded and hide what is behind them, and lines do not sink into the ground', async () => {
  const features = [
    { name: 'ground', geometry: polygon(square(0, 0, 400)) },
    { name: 'shaded', geometry: polygon(square(-40, 0, 15)) },
    { name: 'unlit', geometry: polygon(square(40, 0, 15)) },
    { name: 'behind', geometry: line(at(-90, 25), at(90, 25)) },
    { name: 'front', geometry: line(at(-90, -50), at(90, -50)) },
  ];
  const sheet = `rules:
  - {filter: name == 'ground', color: white}
  - {filter: name == 'shaded', color: red, polygon-height: 30, surface-shading: true}
  - {filter: name == 'unlit', color: red, polygon-height: 30, surface-shading: false}
  - {geometry: line, color: blue, width: 20, billboard: true}`;
  const viewer = await open(features, { sheet }, queryFor(100, at(0, -200), '&pitch=-0.45'));
  const shot = await viewer.shot();
  const colorAt = async (place) => shot.at(await viewer.pixelOf(place));
  expect([await colorAt(at(-40, 0, 30)), await colorAt(at(40, -15, 15))]).toEqual([RED, RED]);
  expect((await colorAt(at(-40, -15, 15)))[0]).toBeLessThan(220);
  expect([await colorAt(at(0, 25)), await colorAt(at(40, 25))]).toEqual([BLUE, RED]);
  expect(shot.find(BLUE, await viewer.pixelOf(at(0, -50)), 0, 20).count).toBeGreaterThanOrEqual(19);

  // The switch keeps the place in the middle of the view, there and back.
  const [middle, pose] = [at(0, 7), await viewer.call('pose')];
  const before = await viewer.pixelOf(middle);
  await viewer.setMode('2D');
  const after = await viewer.pixelOf(middle);
  expect(Math.hypot(after.x - before.x, after.y - before.y)).toBeLessThan(3);
  await viewer.setMode('3D');
  const back = await viewer.call('pose');
  for (const key of ['lon', 'lat', 'pitch']) expect(back[key]).toBeCloseTo(pose[key], 4);
});

test('labels are shaped in any script and sharp on a dense screen, and give way across tiles and sheets', async () => {
  const texts = {
    joined: 'للللل',
    apart: 'ل\u200cل\u200cل\u200cل\u200cل',
    japanese: '東京',
    other: '大阪',
    russian: 'Москва',
    block: 'H',
  };
  const features = [
    ...Object.entries(texts).map(([name, text], i) => ({
      name,
      type: 'Word',
      geometry: point(at(-150, 150 - i * 60)),
      properties: { text },
    })),
    { name: 'west', type: 'Town', geometry: point(at(-2, -100)) },
    { name: 'east', type: 'City', geometry: point(at(2, -100)) },
    ...Array.from({ length: 12 }, (_, i) => ({
      name: 'Main',
      type: 'Road',
      geometry: line(at(-60 + i * 15, 100), at(-45 + i * 15, 100)),
    })),
  ];
  const sheets = {
    one: `rules:
  - {type: Word, opacity: 0, label-text-expression: text, label-font: bold 30px sans-serif, label-color: red}
  - {type: Town|Road, label-text-expression: name, label-font: 9px sans-serif}`,
    two: 'rules: [{type: City, label-text-expression: name, label-collision-priority: 1}]',
  };
  const viewer = await open(features, sheets, queryFor(ALTITUDE), { ratio: 2 });
  expect(await viewer.labelTexts()).toEqual([...Object.values(texts), 'Main', 'east'].sort());

  const shot = await viewer.shot();
  const pixels = await Promise.all(
    Object.keys(texts).map((_, i) => viewer.pixelOf(at(-150, 150 - i * 60))),
  );
  const [joined, apart, japanese, other, russian] = pixels.map((pixel) =>
    shot.find(RED, pixel, 80, 25),
  );
  expect(joined.width).toBeLessThan(apart.width * 0.8);
  // Missing glyphs would be the same boxes for both words.
  expect(japanese.count).not.toBe(other.count);
  expect(russian.width).toBeGreaterThan(80);
  // Each of an H's four upright edges takes one device pixel at most; a scaled bitmap would blur them.
  const row = shot
    .around({ x: pixels[5].x, y: pixels[5].y - 7 }, 20, 0)
    .map(({ color }) => color[1]);
  expect(row.filter((green) => green < 20).length).toBeGreaterThan(10);
  expect(row.filter((green) => green >= 20 && green < 215).length).toBeLessThanOrEqual(4);
});
