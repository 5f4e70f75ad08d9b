import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { drawTile } from '../draw/engine';
import { loadSheet } from '../style/load-sheet';
import { withName } from '../style/rename';
import { parseYaml } from '../style/yaml/parse';
import { drawsOf, feature, tileOf } from '../testing';
import { readTileFile } from '../tiles/tile-file';
import { appendRule, colorByRule } from './color-by';
import { completeSheet } from './completion';
import { diagnose, missingFieldsOf } from './diagnose';
import { Explainer } from './explain';
import { colorSpans, expressionTokens } from './marks';
import { outlineOf } from './outline';
import { StatsObserver, sumStats } from './rule-stats';
import { surveyTiles } from './survey';

const tiles = ['roads', 'lanes'].flatMap((name) =>
  readTileFile(readFileSync(`core/draw/cases/tiles/${name}.json`), name),
);
const survey = surveyTiles(tiles);

function diagnosesOf(rules) {
  const sheet = loadSheet(`rules: [${rules}]`, 'x');
  expect(sheet.problems).toEqual([]);
  const stats = tiles.map((tile) => {
    const observer = new StatsObserver(sheet);
    drawTile({ sheet, tile, observer }, (draw) => observer.drew(draw));
    return observer.stats;
  });
  return diagnose(sheet, sumStats(stats), survey, 7);
}

describe('a rule that draws nothing says why', () => {
  test.each([
    ['{type: Raod}', 'No feature type is named "Raod". Did you mean "Road"?'],
    ['{filter: speedLimit > 500}', 'The filter is never true. speedLimit runs from 30 to 120.'],
    [
      `{filter: "surface.material == 'sand'"}`,
      "The filter is never true. surface.material is 'asphalt', 'concrete'.",
    ],
    ['{filter: speedLimt > 5}', 'There is no field "speedLimt" here. Did you mean "speedLimit"?'],
    [
      '{filter: speedLimitKmh > 5}',
      'There is no field "speedLimitKmh" here. Did you mean "**.speedLimitKmh"?',
    ],
    [
      '{type: Road, geometry: polygon}',
      'No matched feature has polygon geometry. They have: line.',
    ],
    [
      '{type: Road, geometry-name: centreline}',
      'No geometry has that name. There are: "", "centerline", "adas".',
    ],
    ['{type: Route}', 'The matched features have no geometry.'],
    [
      '{first-of: [{color: red}, {type: Road}]}',
      'The earlier first-of child at line 1 takes its features.',
    ],
    ['{type: Road, first-of: [{type: Lane}]}', 'No feature that comes this far has that type.'],
    [
      '{aspect: attribute, attribute-type: SPEEDLIMIT}',
      'No attribute is named "SPEEDLIMIT". Did you mean "SPEED_LIMIT"?',
    ],
    [
      '{aspect: attribute, attribute-type: SPEED_LIMIT, attribute-filter: $nme}',
      'There is no field "$nme" here. Did you mean "$name"?',
    ],
    [
      '{aspect: attribute, attribute-type: MISSING_SHAPE}',
      'The validities refer to no line of their features.',
    ],
    [
      '{aspect: relation, relation-type: nextlane}',
      'No relation is named "nextlane". Did you mean "nextLane"?',
    ],
    [
      '{aspect: relation, relation-type: continuesAs}',
      "The relations' targets are in no loaded tile.",
    ],
    [
      '{color-scale: {mode: categorical, expression: id, stops: [[1, red]]}}',
      'No stop of the colour scale matches, and it has no fallback.',
    ],
    ['{opacity: 0}', 'What it draws has no opacity or no width.'],
    ['{mode: hover}', 'Runs on hover only.'],
    ['{lod-range: [0, 2]}', 'Not active at this zoom, where the level of detail is 7.'],
  ])('%s', (rules, reason) => expect(diagnosesOf(rules).at(-1).reason).toBe(reason));
});

test('rules count features, not draws, and errors with a sample', () => {
  const [parent, child, failing] = diagnosesOf(
    '{type: Road, first-of: [{filter: roadId > 2}]}, {type: Road, color-expression: 1 / (roadId % 2)}',
  );
  expect([parent.stats, child.stats]).toMatchObject([
    { matched: 5, drawn: 3 },
    { matched: 3, drawn: 3 },
  ]);
  expect(failing.stats.errors).toEqual({
    count: 2,
    message: 'Division by zero.',
    feature: 'Road.2',
  });
});

test('a misspelt field is found in a rule that draws all the same', () => {
  const sheet = loadSheet(
    'options: [{id: night}]\nrules: [{type: Road, filter: not night, color-expression: tnit}]',
    'x',
  );
  expect(missingFieldsOf(sheet, survey).map(({ message }) => message)).toEqual([
    'There is no field "tnit" here. Did you mean "tint"?',
  ]);
});

test('watching changes no draw, in any recorded case', () => {
  const cases = readFileSync('core/draw/cases/cases.jsonl', 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  for (const { style } of cases) {
    const observer = new StatsObserver(loadSheet(style, 'x'));
    expect(drawsOf(style, tiles, { observer })).toEqual(drawsOf(style, tiles));
  }
});

test('an explanation has each rule with its reason, results and fields', () => {
  const sheet = loadSheet(
    `rules:
  - type: Lane
  - color-expression: tint
    first-of:
      - filter: speedLimit > 100
      - filter: isBridge
      - filter: speedLimit == 80`,
    'x',
  );
  const observer = new Explainer(sheet, tiles[0], tiles[0].find('Road.2'));
  drawTile({ sheet, tile: tiles[0], observer }, (draw) => observer.drew(draw, tiles[0]));
  expect(observer.accounts(7)).toMatchObject([
    { line: 2, reason: 'The type Road does not match "Lane".' },
    { line: 3, drew: true },
    {
      line: 5,
      reason: 'The filter is false.',
      evaluations: [{ result: 'false', reads: [{ path: 'speedLimit', value: '80' }] }],
    },
    {
      line: 6,
      drew: true,
      draws: [{ text: 'line, #ff6347, 1 px' }],
      evaluations: [{ result: 'true' }, { field: 'color-expression', line: 3, result: "'tomato'" }],
    },
    { line: 7, reason: 'The earlier first-of child at line 6 takes the feature.' },
  ]);
});

test('an explanation gives all values of an expression for shields', () => {
  const sheet = loadSheet(
    `rules: [{type: Road, shield-ref-expression: "arr('A', speedLimit)"}]`,
    'x',
  );
  const observer = new Explainer(sheet, tiles[0], tiles[0].find('Road.2'));
  drawTile({ sheet, tile: tiles[0], observer }, (draw) => observer.drew(draw, tiles[0]));
  expect(observer.accounts(7)).toMatchObject([{ evaluations: [{ result: "'A', 80" }] }]);
});

describe('completion', () => {
  const complete = (marked) => completeSheet(marked.replace('|', ''), marked.indexOf('|'), survey);
  const labelsAt = (marked) => complete(marked).suggestions.map(({ label }) => label);
  const inRule = (...lines) =>
    `options: [{id: night}]\nrules:\n  - ${lines.join('\n    ')}\n  - color: red\n`;

  test.each([
    "laneKind == 'bus'",
    'speedLimit > 3',
    'speedLimit > 3.',
    'any(speedLimit)',
    'a["b"]',
  ])('offers nothing right after %s', (filter) => {
    expect(labelsAt(inRule(`filter: ${filter}|`))).toEqual([]);
  });

  test.each([
    ['na|\nrules: []', ['name', 'options'], ['rules', 'color']],
    [inRule('|'), ['type', 'color'], ['rules']],
    [inRule('type: Road', 'wid|'), ['width'], ['type', 'glow']],
    [inRule('{color: red, wi|}'), ['width'], ['color']],
    [inRule('first-of:', '  - fil|'), ['filter'], []],
    [inRule('color-scale:', '  mo|'), ['mode', 'stops'], ['color']],
    [inRule('geometry: [line, |]'), ['polygon'], []],
    [inRule('color: |'), ['teal'], []],
    [inRule('type: |'), ['Road', 'Lane'], []],
    [inRule('type: Lane', 'relation-type: |'), ['nextLane'], ['appliesTo']],
    [
      inRule('type: Road', 'filter: spe|'),
      ['speedLimit', 'properties', 'night', 'any', '$feature'],
      ['laneKind', '$name'],
    ],
    [inRule('filter: "properties.surface.|'), ['material', 'quality'], ['any']],
    [inRule("filter: '**.|'"), ['speedLimitKmh'], []],
    [inRule('filter: laneKind == |'), ["'bus'", "'driving'"], ['any']],
    [inRule('filter: \'laneKind == arr("bus", |\''), ['"exit"'], []],
    [
      inRule('aspect: attribute', 'attribute-type: GANTRY', 'attribute-filter: |'),
      ['clearance', '$name'],
      ['sign', 'speedLimit'],
    ],
    [inRule('aspect: attribute', 'filter: |'), ['speedLimit'], ['clearance']],
    [
      inRule('aspect: attribute', 'first-of:', '  - color-expression: $name == |'),
      ["'GANTRY'"],
      [],
    ],
    [inRule('aspect: relation', 'label-text-expression: $target.|'), ['laneKind'], []],
    [inRule('width: [', 'filter: isBr|'), ['isBridge'], []],
  ])('in %j', (marked, wanted, unwanted) => {
    const labels = labelsAt(marked);
    expect(labels).toEqual(expect.arrayContaining(wanted));
    expect(labels.filter((label) => unwanted.includes(label))).toEqual([]);
  });

  test('never throws', () => {
    const text = readFileSync('styles/default.yaml', 'utf8');
    const property = fc.property(
      fc.nat(text.length),
      fc.boolean(),
      (offset, isCut) =>
        completeSheet(isCut ? text.slice(0, offset) : text, offset, survey).typed >= 0,
    );
    fc.assert(property, { seed: 10, numRuns: 150 });
  });
});

test('expressions are highlighted, and colours found, where they stand', () => {
  const text = `rules:\n  - color: teal\n    color-expression: "any($name == 1) and '#f00'"\n    label-text: red`;
  const spots = outlineOf(parseYaml(text).root);
  expect(
    expressionTokens(text, spots).map(
      ({ start, end, kind }) => `${kind} ${text.slice(start, end)}`,
    ),
  ).toEqual([
    'function any',
    'variable $name',
    'operator ==',
    'number 1',
    'keyword and',
    "string '#f00'",
  ]);
  expect(colorSpans(text, spots).map(({ start, end }) => text.slice(start, end))).toEqual([
    'teal',
    '#f00',
  ]);
});

describe('a rule written from a field', () => {
  const sheetWith = (rule) => appendRule('rules:\n', rule).text;

  test('colours an attribute by range', () => {
    const field = {
      typeId: 'Road',
      attribute: 'SPEED_LIMIT',
      path: ['attributeValue', 'speedLimitKmh'],
    };
    expect(
      drawsOf(sheetWith(colorByRule(field, survey, 'range')), tiles).map(({ color }) => color[0]),
    ).toEqual([0xfd, 0x44, 0x44]);
  });

  test('colours by category, whatever text the map holds', () => {
    const property = fc.property(
      fc.string({ minLength: 1 }),
      fc.string({ minLength: 1 }),
      fc.uniqueArray(fc.string({ unit: 'grapheme' }), { minLength: 2, maxLength: 2 }),
      (typeId, name, values) => {
        fc.pre(!/^\*\*?$/.test(name) && !name.startsWith('$'));
        const tile = tileOf(
          values.map((value, i) =>
            feature(`A.${i}`, 'Point', [0, 0], { typeId, properties: { [name]: value } }),
          ),
        );
        const text = sheetWith(
          colorByRule({ typeId, path: ['properties', name] }, surveyTiles([tile]), 'category'),
        );
        expect(
          drawsOf(text, [tile])
            .map(({ color }) => color[0])
            .sort(),
        ).toEqual([0, 0xe6]);
      },
    );
    fc.assert(property, { seed: 11, numRuns: 300 });
  });

  test('goes to the end of the rules, in their indentation and line ends', () => {
    expect(appendRule('rules:\r\n- a: 1\r\n\r\nname: x', ['b: 1', 'c: 2'])).toEqual({
      text: 'rules:\r\n- a: 1\r\n\r\n- b: 1\r\n  c: 2\r\n\r\nname: x',
      line: 4,
    });
    expect(appendRule('rules: [{a: 1}]', ['b: 1'])).toBeUndefined();
  });
});

test.each([
  ['# note\nrules: []', '# note\nname: "a: b"\nrules: []'],
  ["name: 'Old' # keep\r\nrules: []", 'name: "a: b" # keep\r\nrules: []'],
  ['{rules: []}', '{name: "a: b", rules: []}'],
])('renaming %j touches only the name', (text, renamed) =>
  expect(withName(text, 'a: b')).toBe(renamed),
);
