import { mix } from '../common/math';
import type { Vector } from './earth';
import { project, type Screen } from './screen';

export type Pixel = readonly [x: number, y: number];

const BISECTIONS = 24;

function pixelOf(screen: Screen, world: Vector): Pixel | undefined {
  const point = project(screen, world);
  return point && [point.x, point.y];
}

/** The last pixel on the way from a place that the camera can see to one that it cannot. */
function lastSeen(screen: Screen, seen: Vector, hidden: Vector): Pixel | undefined {
  let [near, far] = [seen, hidden];
  for (let step = 0; step < BISECTIONS; step++) {
    const middle = near.map((value, axis) => mix(value, far[axis], 0.5)) as Vector;
    if (pixelOf(screen, middle)) near = middle;
    else far = middle;
  }
  return pixelOf(screen, near);
}

/** A path on screen, in pieces where it passes behind the camera or the horizon. */
export function screenPaths(screen: Screen, path: readonly Vector[]): Pixel[][] {
  const pieces: (Pixel | undefined)[][] = [[]];
  let wasSeen = false;
  path.forEach((world, index) => {
    const pixel = pixelOf(screen, world);
    if (index > 0 && pixel && !wasSeen) pieces.push([lastSeen(screen, world, path[index - 1])]);
    if (pixel || wasSeen)
      pieces[pieces.length - 1].push(pixel ?? lastSeen(screen, path[index - 1], world));
    wasSeen = pixel !== undefined;
  });
  return pieces
    .map((piece) => piece.filter((pixel) => pixel !== undefined))
    .filter((piece) => piece.length > 0);
}
