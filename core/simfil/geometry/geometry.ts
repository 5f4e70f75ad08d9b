import { makeFloat, Special, type Value } from '../values';
import { contains, type Figure, intersects, type Point } from './planar';

export type GeometryType = 'point' | 'bbox' | 'linestring' | 'polygon';

/** The shortest form that reads back the same, with exponents as C++ writes them. */
function formatNumber(value: number): string {
  const size = Math.abs(value);
  if (size === 0 || (size >= 1e-4 && size < 1e16)) return String(value);
  return value.toExponential().replace(/e([+-])(\d)$/, 'e$10$2');
}

function formatPath(path: readonly Point[]): string {
  const points = path.map(([x, y]) => `[${formatNumber(x)},${formatNumber(y)},0]`);
  return points.join(',');
}

/** A planar geometry. A bbox has one path of two corners; a polygon has its rings. */
export class Geometry extends Special {
  constructor(
    readonly typeName: GeometryType,
    readonly paths: readonly (readonly Point[])[],
  ) {
    super();
  }

  get outline(): readonly Point[] {
    return this.paths.at(0) ?? [];
  }

  operate(operator: string, other: Value, isLeft: boolean): Value | undefined {
    if (operator === '==' || operator === '!=') {
      return other !== null && this.equals(other) === (operator === '==');
    }
    if (operator === 'intersects') {
      return other instanceof Geometry && intersects(this.figure(), other.figure());
    }
    if (operator !== 'within' && operator !== 'contains') return undefined;
    if (!(other instanceof Geometry)) return other === null && isLeft ? false : undefined;
    const [outer, inner] = operator === 'contains' ? [this, other] : [other, this];
    const area = outer.figure();
    const isDefined = area.isArea && (outer.typeName !== 'polygon' || inner.typeName !== 'polygon');
    return isDefined ? contains(area, inner.figure()) : undefined;
  }

  override size(): Value | undefined {
    const hasSize = this.typeName === 'linestring' || this.typeName === 'polygon';
    return hasSize ? this.outline.length : undefined;
  }

  parts(): Value[] {
    if (this.typeName === 'point') return this.outline[0].map(makeFloat);
    return this.outline.map((point) => new Geometry('point', [[point]]));
  }

  toString(): string {
    if (this.typeName === 'point') return formatPath(this.outline);
    const paths = this.paths.map((path) => `[${formatPath(path)}]`).join(',');
    return this.typeName === 'polygon' ? `[${paths}]` : paths;
  }

  private equals(other: Value): boolean {
    const isAlike = other instanceof Geometry && other.typeName === this.typeName;
    return isAlike && other.toString() === this.toString();
  }

  private figure(): Figure {
    if (this.typeName !== 'bbox') return { paths: this.paths, isArea: this.typeName === 'polygon' };
    const [first, second] = this.outline;
    const ring: Point[] = [first, [second[0], first[1]], second, [first[0], second[1]]];
    return { paths: [ring], isArea: true };
  }
}
