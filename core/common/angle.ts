import { RADIANS_PER_DEGREE } from './math';

const STEPS_PER_DEGREE = 2;

/**
 * The sine and cosine of one angle after another, exact to rounding. It is several times quicker than
 * `Math` while the angles stay close together, as those of a tile's vertices do.
 */
export class Angle {
  sin = NaN;
  cos = NaN;
  private base = NaN;
  private baseSin = NaN;
  private baseCos = NaN;

  set(degrees: number): void {
    // The base depends on the angle alone, so the same angle always gives the same bits.
    const base = Math.floor(degrees * STEPS_PER_DEGREE + 0.5) / STEPS_PER_DEGREE;
    if (base !== this.base) {
      this.base = base;
      this.baseSin = Math.sin(base * RADIANS_PER_DEGREE);
      this.baseCos = Math.cos(base * RADIANS_PER_DEGREE);
    }
    const rest = (degrees - base) * RADIANS_PER_DEGREE;
    const square = rest * rest;
    const sin = rest * (1 - square * (1 / 6 - square * (1 / 120)));
    const cos = 1 - square * (1 / 2 - square * (1 / 24));
    this.sin = this.baseSin * cos + this.baseCos * sin;
    this.cos = this.baseCos * cos - this.baseSin * sin;
  }
}
