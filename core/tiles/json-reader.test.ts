import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ProblemError } from '../common/problem';
import { bytesOf } from '../testing';
import { readJson, readTileJson } from './json-reader';
import { toJson } from './json-writer';

const again = (text, read = readJson) => toJson(read(bytesOf(text)), 0);

test('reads what JSON.parse reads', () => {
  const property = fc.property(
    fc.jsonValue({ stringUnit: 'grapheme' }),
    fc.constantFrom(0, 2),
    (value, indent) => {
      // Whole numbers past 2^63 are the one difference: they wrap, as they do in mapget.
      const text = JSON.stringify(
        value,
        (_, it) =>
          typeof it === 'number' && Math.abs(it) >= 2 ** 63 && Math.abs(it) < 2 ** 64 ? 0 : it,
        indent,
      );
      expect(JSON.parse(again(text))).toEqual(JSON.parse(text));
    },
  );
  fc.assert(property, { seed: 3, numRuns: 1000 });
});

test('rounds long decimals as JSON.parse does', () => {
  const digits = (minLength, maxLength) =>
    fc.string({ unit: fc.constantFrom(...'0123456789'), minLength, maxLength, size: 'max' });
  const property = fc.property(
    fc.integer({ min: -179, max: 179 }),
    digits(12, 19),
    (whole, fraction) => {
      const text = `${whole}.${fraction}`;
      return readJson(bytesOf(text)).number(0) === Number(text);
    },
  );
  fc.assert(property, { seed: 4, numRuns: 30_000 });
});

test('keeps floats apart from ints, and 64-bit ints exact', () => {
  const text = '[2,2.0,-0.0,9007199254740993,-9223372036854775808,4294967296,1e+22]';
  expect(again(text)).toBe(text);
});

test('damaged JSON gives a problem with a place, or is still JSON', () => {
  const whole = JSON.stringify({
    features: [
      {
        id: 'A.1\n',
        geometry: {
          type: 'Polygon',
          coordinates: [
            [
              [1.5, 2e-7],
              [3, 4, 5],
            ],
          ],
        },
        properties: { layer: { L: { A: [{ validity: {} }], _multimap: true } } },
      },
    ],
  });
  const property = fc.property(
    fc.nat(whole.length),
    fc.nat(4),
    fc.string({ maxLength: 2 }),
    (at, cut, inserted) => {
      try {
        JSON.parse(again(whole.slice(0, at) + inserted + whole.slice(at + cut), readTileJson));
        return true;
      } catch (error) {
        return (
          error instanceof ProblemError && error.problem.line === 1 && error.problem.column > 0
        );
      }
    },
  );
  fc.assert(property, { seed: 5, numRuns: 5000 });
});

test('names the line and column of a mistake, and refuses endless nesting', () => {
  const failure = (problem) =>
    expect.objectContaining({ problem: expect.objectContaining(problem) });
  expect(() => again('{\n  "a": 1\n  "b": 2}')).toThrow(failure({ line: 3, column: 3 }));
  expect(() => again('['.repeat(100_000))).toThrow(/nests deeper than 500/);
});

test('the JSON of old and new releases reads as the same tile', () => {
  const tile = (geometry, rules) =>
    again({ features: [{ geometry, properties: { layer: { rules } } }] }, readTileJson);
  const point = { coordinates: [[1.5, 2.5, 0]], type: 'MultiPoint' };
  const validity = { direction: 'POSITIVE' };
  const newest = tile(
    { ...point, geometryName: 'x' },
    { A: { validity }, B: [{ k: 1 }, { k: 2 }], _multimap: true },
  );
  const old = tile(
    { ...point, name: 'x' },
    { A: [{ validity: [validity] }], B: [{ k: 1 }, { k: 2 }], _multimap: true },
  );
  expect(old).toBe(newest);
  expect(JSON.parse(newest).features[0].properties.layer.rules.A).toEqual({ validity });
  expect(tile({ ...point, name: '' }, {})).toBe(tile(point, {}));
});
