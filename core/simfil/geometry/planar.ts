export type Point = readonly [x: number, y: number];
export type Segment = readonly [Point, Point];

/** Any geometry, reduced to what the predicates need. */
export interface Figure {
  /** A point, a line, or the rings of an area with the outer one first. */
  paths: readonly (readonly Point[])[];
  isArea: boolean;
}

function cross(a: Point, b: Point, p: Point): number {
  return (b[0] - a[0]) * (p[1] - a[1]) - (b[1] - a[1]) * (p[0] - a[0]);
}

function isOnSegment(p: Point, [a, b]: Segment): boolean {
  const isBetween = (axis: number): boolean => (p[axis] - a[axis]) * (p[axis] - b[axis]) <= 0;
  return cross(a, b, p) === 0 && isBetween(0) && isBetween(1);
}

function straddles([a, b]: Segment, [p, q]: Segment): boolean {
  return Math.sign(cross(a, b, p)) * Math.sign(cross(a, b, q)) < 0;
}

function crosses(first: Segment, second: Segment): boolean {
  return straddles(first, second) && straddles(second, first);
}

/** A lone point counts as a segment without length. */
function segmentsOfPath(path: readonly Point[], isClosed: boolean): Segment[] {
  const count = isClosed || path.length === 1 ? path.length : path.length - 1;
  return path.slice(0, count).map((point, i) => [point, path[(i + 1) % path.length]]);
}

function segmentsOf({ paths, isArea }: Figure): Segment[] {
  return paths.flatMap((path) => segmentsOfPath(path, isArea));
}

/** Whether the point is on the figure or, for an area, inside it. */
function covers(figure: Figure, point: Point): boolean {
  let isInside = false;
  for (const segment of segmentsOf(figure)) {
    if (isOnSegment(point, segment)) return true;
    const [a, b] = segment;
    const spansHeight = a[1] > point[1] !== b[1] > point[1];
    if (spansHeight && cross(a, b, point) > 0 === b[1] > a[1]) isInside = !isInside;
  }
  return figure.isArea && isInside;
}

function edgesCross(first: Figure, second: Figure): boolean {
  const others = segmentsOf(second);
  return segmentsOf(first).some((segment) => others.some((other) => crosses(segment, other)));
}

export function intersects(first: Figure, second: Figure): boolean {
  const hasVertexOn = (figure: Figure, other: Figure): boolean =>
    figure.paths.some((path) => path.some((point) => covers(other, point)));
  return hasVertexOn(first, second) || hasVertexOn(second, first) || edgesCross(first, second);
}

/** As in mapget, only the vertices count: a line may cross a hole between two of them. */
export function contains(area: Figure, inner: Figure): boolean {
  const outline = inner.paths.at(0) ?? [];
  return outline.length > 0 && outline.every((point) => covers(area, point));
}
