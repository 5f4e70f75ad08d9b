import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { bytesOf } from '../testing';
import { readJson } from '../tiles/json-reader';
import { describeValue } from './describe';
import { SimfilError } from './error';
import { Expression } from './expression';
import { NodeRef } from './values';

const read = (name) => readFileSync(new URL(`cases/${name}`, import.meta.url));
const rootOf = (json) => new NodeRef(readJson(bytesOf(json)), 0);
const run = (source, json = {}) =>
  new Expression(source).values(rootOf(json)).map((value) => describeValue(value).text);

describe('results recorded from simfil', () => {
  const cases = read('cases.jsonl')
    .toString()
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

  test.each([...new Set(cases.map(({ doc }) => doc))])('on %s.json', (doc) => {
    const root = new NodeRef(readJson(read(`docs/${doc}.json`)), 0);
    const outcome = ({ expr }) => {
      try {
        return { doc, expr, values: new Expression(expr).values(root).map(describeValue) };
      } catch (error) {
        return { doc, expr, error: error instanceof SimfilError };
      }
    };
    const own = cases.filter((it) => it.doc === doc);
    expect(own.map(outcome)).toEqual(own);
  });
});

describe('beyond the recorded cases', () => {
  const json = { x: 0.12, s: 'abc', n: [3, null, 1, 2], ABC: { k: 1 }, lon: 1, u: 'ö' };

  test.each([
    ['x == 0.12', ['true']],
    ['2e+3', ['2000']],
    ['false and 1 / 0', ['false']],
    ["s =~ 'a.*'", ['abc']],
    ["s !~ 'a.*'", ['false']],
    ['ANY(n.* == 1) and Each(1)', ['true']],
    ['ABC.k', ['1']],
    ['arr(min(n.*), max(n.*), min(missing))', ['1', '3', 'null']],
    ['arr(ABC.k, 9)', ['1', '9']],
    ['sum(n.*, $sum + $val)', ['6']],
    ['9223372036854775807 + 1', ['-9223372036854775808']],
    ['0xffffffffffffffff', ['-1']],
    ['(-9223372036854775807 - 1) / -1', ['-9223372036854775808']],
    ['1 << 65', ['2']],
    ['1e300 as int', ['9223372036854775807']],
    ["('nan' as float) as int", ['0']],
    ['u[0]', ['\ufffd']],
    ['u[0] + u[1] == u', ['true']],
    ['point(lon, 0) within bbox(0, 0, 2, 2)', ['true']],
    ['point(0, 0) intersects linestring(0, 0, 1, 1)', ['true']],
  ])('%s', (source, texts) => expect(run(source, json)).toEqual(texts));

  test('all points of a MultiPoint count, and a box inside a polygon intersects it', () => {
    expect(
      run('count(geo())', {
        type: 'MultiPoint',
        coordinates: [
          [0, 0],
          [1, 1],
        ],
      }),
    ).toEqual(['2']);
    const square = {
      type: 'Polygon',
      coordinates: [
        [
          [0, 0],
          [9, 0],
          [9, 9],
          [0, 9],
          [0, 0],
        ],
      ],
    };
    expect(run('bbox(1, 1, 2, 2) intersects geo()', square)).toEqual(['true']);
  });

  test.each([
    ['a && b', 2, /"&&" has no meaning/],
    ['a + (b * 2', 10, /Expected "\)"/],
    ["a == 'open", 5, /closing '/],
    ['1 + cuont(a)', 4, /no function "cuont"/],
    ["a == re'[x'", 5, /not a valid regular expression/],
    ["1 + ('a' * 2)", 9, /"\*" does not work on string and int/],
    ['count(range(0, 99999999999)...)', 27, /1000000 values at most/],
    [`${'('.repeat(300)}1${')'.repeat(300)}`, 200, /nests deeper/],
  ])('the error in %s points at its place', (source, offset, message) => {
    expect(() => run(source)).toThrow(
      expect.objectContaining({ offset, message: expect.stringMatching(message) }),
    );
  });
});

describe('properties', () => {
  const { tree } = fc.letrec((tie) => ({
    tree: fc.dictionary(fc.constantFrom('a', 'b', 'c'), tie('value'), { maxKeys: 3 }),
    value: fc.oneof(
      { depthSize: 'small' },
      fc.integer(),
      fc.constant(null),
      tie('tree'),
      fc.array(tie('tree'), { maxLength: 3 }),
    ),
  }));

  test('the index behind **.name gives what a walk gives, in the same order', () => {
    const property = fc.property(tree, (json) => {
      expect(run('**.a', json)).toEqual(run('arr(**).a', json));
      expect(run('b.**.a.c', json)).toEqual(run('arr(b.**).a.c', json));
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  test('any text gives values or a SimfilError', () => {
    const parts =
      `a b _ * ** . ( ) [ ] { } , + - / % << == < and or not # ? ... as int string float bytes 1 0 2.5 'x' re'a' b'a'
      null range( sum( select( split( keys( arr( geo( bbox( point( linestring( min( within =~ $val ö \\`.split(
        /\s+/,
      );
    const source = fc
      .array(fc.constantFrom(...parts), { maxLength: 7 })
      .map((tokens) => tokens.join(' '));
    const property = fc.property(fc.oneof(source, fc.string()), tree, (text, json) => {
      try {
        return Array.isArray(run(text, json));
      } catch (error) {
        return error instanceof SimfilError && error.offset >= 0;
      }
    });
    fc.assert(property, { seed: 2, numRuns: 20_000 });
  });
});
