import { clamp, mix } from '../common/math';
import { type Bounds, centreOf, longitudeStep } from './bounds';

/** Terrain heights on a square grid, row by row from the south-west corner. */
export interface HeightGrid {
  bounds: Bounds;
  /** Samples along each side. */
  size: number;
  heights: Float32Array;
}

/** Outside the grid, its edge goes on. */
export function groundHeight(
  { bounds, size, heights }: HeightGrid,
  lon: number,
  lat: number,
): number {
  const toCell = (share: number): number => clamp(share * (size - 1), 0, size - 1.000001);
  const x = toCell(0.5 + longitudeStep(centreOf(bounds).lon, lon) / (bounds.east - bounds.west));
  const y = toCell((lat - bounds.south) / (bounds.north - bounds.south));
  const at = Math.floor(y) * size + Math.floor(x);
  const south = mix(heights[at], heights[at + 1], x % 1);
  const north = mix(heights[at + size], heights[at + size + 1], x % 1);
  return mix(south, north, y % 1);
}

/** The side of a cell, in degrees. */
export function gridSpacing({ bounds, size }: HeightGrid): number {
  return Math.max(bounds.east - bounds.west, bounds.north - bounds.south) / (size - 1);
}
