import { makeShape, ringsOf, type Shape, verticesOf } from '../tiles/shapes';

function closed(ring: Shape): Shape {
  const vertices = verticesOf(ring);
  const isClosed = String(vertices[0]) === String(vertices.at(-1));
  return isClosed ? ring : makeShape('line', [...vertices, vertices[0]].flat());
}

/** The edges that belong to only one triangle. */
function outerEdges(mesh: Shape): Shape[] {
  const vertices = verticesOf(mesh);
  const edges = new Map<string, Shape>();
  vertices.forEach((start, corner) => {
    const end = vertices[corner % 3 === 2 ? corner - 2 : corner + 1];
    const key = [String(start), String(end)].sort().join(' ');
    if (!edges.delete(key)) edges.set(key, makeShape('line', [...start, ...end]));
  });
  return [...edges.values()];
}

/** The lines that bound a polygon or a mesh. */
export function outlinesOf(surface: Shape): Shape[] {
  return surface.kind === 'mesh' ? outerEdges(surface) : ringsOf(surface).map(closed);
}
