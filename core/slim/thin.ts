import { clamp } from '../common/math';
import type { Vector } from '../tiles/earth';

function distanceToSegment(point: Vector, from: Vector, to: Vector): number {
  const [x, y, z] = [to[0] - from[0], to[1] - from[1], to[2] - from[2]];
  const [u, v, w] = [point[0] - from[0], point[1] - from[1], point[2] - from[2]];
  const share = clamp((u * x + v * y + w * z) / (x * x + y * y + z * z) || 0, 0, 1);
  return Math.hypot(u - share * x, v - share * y, w - share * z);
}

/**
 * The indexes of the points that stay, by Douglas and Peucker's method, with heights counted.
 * The ends and the pinned ones always stay. A path that would keep fewer than `least` stays whole.
 */
export function thinned(
  points: readonly Vector[],
  tolerance: number,
  least: number,
  pinned: Iterable<number> = [],
): number[] {
  const kept = new Set(
    [0, points.length - 1, ...pinned].filter((index) => index >= 0 && index < points.length),
  );
  const fixed = [...kept].sort((a, b) => a - b);
  const stretches = fixed.slice(1).map((end, index) => [fixed[index], end]);
  for (const [start, end] of stretches) {
    let [farthest, most] = [start, tolerance];
    for (let index = start + 1; index < end; index++) {
      const distance = distanceToSegment(points[index], points[start], points[end]);
      if (distance > most) [farthest, most] = [index, distance];
    }
    if (farthest === start) continue;
    kept.add(farthest);
    stretches.push([start, farthest], [farthest, end]);
  }
  return kept.size < least ? [...points.keys()] : [...kept].sort((a, b) => a - b);
}
