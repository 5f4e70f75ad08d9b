import { type Document, Kind, NO_NODE } from '../simfil/document';
import { isOnEarth } from './bounds';
import { Name } from './layout';

export type ShapeKind = 'point' | 'line' | 'polygon' | 'mesh';

/** One geometry: a stretch of vertices in an array of longitude, latitude and height. */
export interface Shape {
  kind: ShapeKind;
  /** Empty if it has none. */
  name: string;
  coordinates: Float64Array;
  /** In vertices. A mesh has three per triangle. */
  first: number;
  count: number;
  /** Where a polygon's inner rings start, counted from `first`. */
  holes: readonly number[];
}

export type Position = [lon: number, lat: number, height: number];

/** A geometry that cannot be drawn. It costs its feature only. */
export class ShapeError extends Error {}

const NO_HOLES: readonly number[] = [];

export function makeShape(kind: ShapeKind, values: ArrayLike<number>, holes = NO_HOLES): Shape {
  const coordinates = values instanceof Float64Array ? values : new Float64Array(values);
  return { kind, name: '', coordinates, first: 0, count: coordinates.length / 3, holes };
}

export function vertexOf({ coordinates, first }: Shape, index: number): Position {
  const at = (first + index) * 3;
  return [coordinates[at], coordinates[at + 1], coordinates[at + 2]];
}

export function verticesOf(shape: Shape): Position[] {
  return Array.from({ length: shape.count }, (_, index) => vertexOf(shape, index));
}

export function coordinatesOf({ coordinates, first, count }: Shape): Float64Array {
  return coordinates.subarray(first * 3, (first + count) * 3);
}

/** A polygon's rings as lines, the outer one first. */
export function ringsOf(shape: Shape): Shape[] {
  const starts = [0, ...shape.holes, shape.count];
  return starts.slice(1).map((end, ring) => ({
    ...shape,
    kind: 'line',
    first: shape.first + starts[ring],
    count: end - starts[ring],
    holes: NO_HOLES,
  }));
}

function readRun(document: Document, node: number, kind: ShapeKind, name: string): Shape {
  const nodeKind = document.kind(node);
  if (nodeKind !== Kind.Positions && (nodeKind !== Kind.Position || kind !== 'point')) {
    const isEmpty = nodeKind === Kind.Array && document.childCount(node) === 0;
    throw new ShapeError(`A ${kind} has ${isEmpty ? 'no' : 'malformed'} coordinates.`);
  }
  const { coordinates } = document.data;
  const first = document.firstVertex(node);
  const count = nodeKind === Kind.Position ? 1 : document.childCount(node);
  for (let at = first * 3; at < (first + count) * 3; at += 3) {
    if (isOnEarth(coordinates[at], coordinates[at + 1], coordinates[at + 2])) continue;
    throw new ShapeError(
      `The position ${coordinates[at]}, ${coordinates[at + 1]} is not a WGS84 longitude and latitude.`,
    );
  }
  if (kind === 'line' && count < 2) throw new ShapeError('A line has only one vertex.');
  if (kind === 'polygon' && count < 3)
    throw new ShapeError('A ring has fewer than three vertices.');
  return { kind, name, coordinates, first, count, holes: NO_HOLES };
}

/** The reader stores the rings of a polygon one after the other. */
function readPolygon(document: Document, node: number, name: string): Shape {
  const rings = document.children(node).map((ring) => readRun(document, ring, 'polygon', name));
  if (rings.length === 0) throw new ShapeError('A polygon has no coordinates.');
  if (rings.length === 1) return rings[0];
  const [outer, ...inner] = rings;
  const count = rings.reduce((sum, ring) => sum + ring.count, 0);
  return { ...outer, count, holes: inner.map((ring) => ring.first - outer.first) };
}

/** mapget writes a mesh as a MultiPolygon of closed triangles. */
function readMultiPolygon(document: Document, node: number, name: string): Shape[] {
  const polygons = document.children(node).map((polygon) => readPolygon(document, polygon, name));
  const isTriangle = (polygon: Shape): boolean =>
    polygon.count === 3 ||
    (polygon.count === 4 && String(vertexOf(polygon, 0)) === String(vertexOf(polygon, 3)));
  if (polygons.length === 0 || !polygons.every(isTriangle)) return polygons;
  const corners = new Float64Array(polygons.length * 9);
  polygons.forEach((polygon, index) =>
    corners.set(coordinatesOf(polygon).subarray(0, 9), index * 9),
  );
  return [{ ...makeShape('mesh', corners), name }];
}

/** The shapes of a GeoJSON geometry, in stored order. Throws `ShapeError`. */
export function readShapes(document: Document, geometry: number): Shape[] {
  if (!document.isObject(geometry)) return [];
  const type = document.text(document.member(geometry, Name.type));
  if (type === 'GeometryCollection') {
    const members = document.children(document.member(geometry, Name.geometries));
    return members.flatMap((member) => readShapes(document, member));
  }
  const name = document.text(document.member(geometry, Name.geometryName)) ?? '';
  const node = document.member(geometry, Name.coordinates);
  if (node === NO_NODE) throw new ShapeError('A geometry has no coordinates.');
  switch (type) {
    case 'Point':
    case 'MultiPoint':
      return [readRun(document, node, 'point', name)];
    case 'LineString':
      return [readRun(document, node, 'line', name)];
    case 'MultiLineString':
      return document.children(node).map((line) => readRun(document, line, 'line', name));
    case 'Polygon':
      return [readPolygon(document, node, name)];
    case 'MultiPolygon':
      return readMultiPolygon(document, node, name);
    default:
      throw new ShapeError(`There is no geometry type "${type ?? ''}".`);
  }
}
