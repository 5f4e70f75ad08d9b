import { RADIANS_PER_DEGREE } from '../common/math';
import { PROJECTIONS, type Vector, type ViewMode } from '../tiles/earth';
import { groundHeight, type HeightGrid } from '../tiles/ground';
import { type BatchShape, FLOATS_PER_VERTEX, textureLength } from './batch';

/** Where a view puts things. */
export interface Space {
  mode: ViewMode;
  /** Absent without terrain. */
  ground?: HeightGrid;
}

/** Writes world positions in the layout of `BatchShape.vertices`. */
export class VertexWriter {
  count = 0;
  private readonly floats: Float32Array;
  private readonly world: Vector = [0, 0, 0];
  private readonly least: Vector = [Infinity, Infinity, Infinity];
  private readonly most: Vector = [-Infinity, -Infinity, -Infinity];

  constructor(
    private readonly space: Space,
    capacity: number,
  ) {
    this.floats = new Float32Array(textureLength(capacity * FLOATS_PER_VERTEX));
  }

  /** Adds all vertices of one draw. */
  add(coordinates: ArrayLike<number>, isFlat: boolean, draw: number): void {
    const { floats, world, least, most } = this;
    const { mode, ground } = this.space;
    const project = PROJECTIONS[mode];
    // Mercator stretches lengths, but dashes and arrows want metres on the ground.
    const metresPerUnit = mode === '2d' ? Math.cos(coordinates[1] * RADIANS_PER_DEGREE) : 1;
    let metres = 0;

    for (let at = 0; at < coordinates.length; at += 3) {
      const lon = coordinates[at];
      const lat = coordinates[at + 1];
      const height = coordinates[at + 2] + (isFlat && ground ? groundHeight(ground, lon, lat) : 0);
      // Unpacking would be several times slower here.
      const x = world[0];
      const y = world[1];
      const z = world[2];
      project(lon, lat, height, world);
      if (at > 0) {
        const climb = mode === '2d' ? 0 : world[0] - x;
        const east = world[1] - y;
        const north = world[2] - z;
        metres += metresPerUnit * Math.sqrt(climb * climb + east * east + north * north);
      }

      const offset = this.count++ * FLOATS_PER_VERTEX;
      for (let axis = 0; axis < 3; axis++) {
        const value = world[axis];
        floats[offset + axis] = value;
        floats[offset + 4 + axis] = value - Math.fround(value);
        if (value < least[axis]) least[axis] = value;
        if (value > most[axis]) most[axis] = value;
      }
      floats[offset + 3] = draw;
      floats[offset + 7] = metres;
    }
  }

  finish(indices = new Uint32Array()): BatchShape {
    const { least, most } = this;
    return {
      vertices: this.floats,
      vertexCount: this.count,
      indices,
      centre: least.map((value, axis) => (value + most[axis]) / 2) as Vector,
      radius: Math.hypot(...least.map((value, axis) => most[axis] - value)) / 2,
    };
  }
}
