import { mix } from '../common/math';
import { longitudeStep } from '../tiles/bounds';
import { type Position, ringsOf, type Shape, verticesOf } from '../tiles/shapes';

/** The position at `share` of the way, taking the short way round. */
export function between(from: Position, to: Position, share: number): Position {
  const lon = from[0] + longitudeStep(from[0], to[0]) * share;
  return [lon, mix(from[1], to[1], share), mix(from[2], to[2], share)];
}

/** In plain degrees, without height. */
export function squaredDistance(a: Position, b: Position): number {
  return longitudeStep(a[0], b[0]) ** 2 + (a[1] - b[1]) ** 2;
}

function mean(positions: Position[]): Position {
  const [first] = positions;
  const sum: Position = [0, 0, 0];
  for (const [lon, lat, height] of positions) {
    sum[0] += longitudeStep(first[0], lon);
    sum[1] += lat;
    sum[2] += height;
  }
  const count = positions.length;
  return [first[0] + sum[0] / count, sum[1] / count, sum[2] / count];
}

export function nearestIndex(positions: Position[], to: Position, except = -1): number {
  let nearest = -1;
  let least = Infinity;
  positions.forEach((position, index) => {
    const distance = squaredDistance(position, to);
    if (index === except || distance >= least) return;
    nearest = index;
    least = distance;
  });
  return nearest;
}

/** A line's centre, and two vertices that give its direction there. */
export function lineCentre(line: Shape): [centre: Position, before: Position, after: Position] {
  const vertices = verticesOf(line);
  const middle = mean(vertices);
  const nearest = nearestIndex(vertices, middle);
  if (vertices.length % 2 === 1) {
    const after = Math.min(nearest + 1, vertices.length - 1);
    return [vertices[nearest], vertices[Math.max(0, nearest - 1)], vertices[after]];
  }
  const second = nearestIndex(vertices, middle, nearest);
  const [before, after] = [Math.min(nearest, second), Math.max(nearest, second)];
  return [between(vertices[before], vertices[after], 0.5), vertices[before], vertices[after]];
}

function side(a: Position, b: Position, p: Position): number {
  return Math.sign((b[0] - a[0]) * (p[1] - a[1]) - (b[1] - a[1]) * (p[0] - a[0]));
}

function meshCentre(mesh: Shape): Position {
  const vertices = verticesOf(mesh);
  const middle = mean(vertices);
  const triangles = Array.from({ length: mesh.count / 3 }, (_, i) =>
    vertices.slice(i * 3, i * 3 + 3),
  );
  const holdsMiddle = (corners: Position[]): boolean => {
    const sides = corners.map((corner, i) => side(corner, corners[(i + 1) % 3], middle));
    return !(sides.includes(1) && sides.includes(-1));
  };
  if (triangles.some(holdsMiddle)) return middle;

  const nearest = vertices[nearestIndex(vertices, middle)];
  const touchesRay = (corners: Position[]): boolean =>
    Math.abs(corners.reduce((sum, corner) => sum + side(middle, nearest, corner), 0)) < 3;
  return mean(triangles.filter(touchesRay).flat());
}

/** Where a shape's label stands and its relations end. */
export function centreOfShape(shape: Shape): Position {
  if (shape.kind === 'line') return lineCentre(shape)[0];
  if (shape.kind === 'mesh') return meshCentre(shape);
  return mean(verticesOf(shape.holes.length > 0 ? ringsOf(shape)[0] : shape));
}
