import { chunks } from '../../common/collections';
import { type FunctionDefinition, inTurn, onlyValue, results } from '../calls';
import { type Document, NO_NODE } from '../document';
import { SimfilError } from '../error';
import { collect, type Program, single } from '../program';
import { NodeRef, toNumber, type Value } from '../values';
import { Geometry } from './geometry';
import type { Point } from './planar';

function readGeoJson(document: Document, node: number): Value[] {
  const type = document.text(document.memberNamed(node, 'type'));
  if (type === undefined) return [];
  if (type === 'GeometryCollection') {
    const members = document.children(document.memberNamed(node, 'geometries'));
    return members.flatMap((member) => readGeoJson(document, member));
  }
  const coordinates = document.memberNamed(node, 'coordinates');
  if (coordinates === NO_NODE) return [null];

  const axis = (position: number, index: number): number =>
    document.number(document.childAt(position, index)) ?? NaN;
  const position = (at: number): Point => [axis(at, 0), axis(at, 1)];
  const path = (at: number): Point[] => document.children(at).map(position);
  const readers = new Map([
    ['Point', (at: number) => new Geometry('point', [[position(at)]])],
    ['LineString', (at: number) => new Geometry('linestring', [path(at)])],
    ['Polygon', (at: number) => new Geometry('polygon', document.children(at).map(path))],
  ]);
  const read = readers.get(type.replace(/^Multi/, ''));
  if (!read) return [null];
  return type.startsWith('Multi') ? document.children(coordinates).map(read) : [read(coordinates)];
}

function geo(args: Program[]): Program {
  const source = args.at(0) ?? single((current) => current);
  return results('geo', (current, constants, emit) =>
    source.each(current, constants, (value) => {
      if (!(value instanceof NodeRef)) return true;
      const { document, node } = value;
      const geometry = document.memberNamed(node, 'geometry');
      return readGeoJson(document, geometry === NO_NODE ? node : geometry).every((it) => emit(it));
    }),
  );
}

/** Takes a run of points, or of numbers in pairs. */
function toPoints(values: Value[], name: string): Point[] {
  const isPoint = (value: Value): value is Geometry =>
    value instanceof Geometry && value.typeName === 'point';
  if (values.every(isPoint)) return values.map((point) => point.outline[0]);
  const numbers = values.map(toNumber).filter((value) => value !== undefined);
  if (numbers.length < values.length || numbers.length % 2 !== 0) {
    throw new SimfilError(`${name}() takes points, or numbers in pairs.`);
  }
  return chunks(numbers, 2).map(([x, y]) => [x, y]);
}

function extent({ outline }: Geometry): Point[] {
  const corner = (pick: (a: number, b: number) => number): Point =>
    outline.reduce((a, b) => [pick(a[0], b[0]), pick(a[1], b[1])], outline.at(0) ?? [0, 0]);
  return [corner(Math.min), corner(Math.max)];
}

function makePoint(values: Value[]): Geometry {
  const points = toPoints(values, 'point');
  if (points.length !== 1) throw new SimfilError('point() takes two numbers.');
  return new Geometry('point', [points]);
}

function makeBox(values: Value[]): Geometry {
  const [first] = values;
  const isExtent = values.length === 1 && first instanceof Geometry;
  const corners = isExtent ? extent(first) : toPoints(values, 'bbox');
  if (corners.length !== 2) throw new SimfilError('bbox() takes two corners or one geometry.');
  return new Geometry('bbox', [corners]);
}

function fromSingleValues(make: (values: Value[]) => Geometry): FunctionDefinition['compile'] {
  return (args) =>
    single((current, constants) => make(args.map((arg) => onlyValue(arg, current, constants))));
}

function linestring(args: Program[]): Program {
  const all = { each: inTurn(args) };
  return single((current, constants) => {
    return new Geometry('linestring', [toPoints(collect(all, current, constants), 'linestring')]);
  });
}

export const GEOMETRY_FUNCTIONS: FunctionDefinition[] = [
  { signature: 'geo(feature = _)', minArguments: 0, maxArguments: 1, compile: geo },
  {
    signature: 'point(x, y)',
    minArguments: 2,
    maxArguments: 2,
    compile: fromSingleValues(makePoint),
  },
  {
    signature: 'bbox(west, south, east, north)',
    minArguments: 1,
    maxArguments: 4,
    compile: fromSingleValues(makeBox),
  },
  {
    signature: 'linestring(points…)',
    minArguments: 0,
    maxArguments: Infinity,
    compile: linestring,
  },
];
