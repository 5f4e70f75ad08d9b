import { MIN_ARROW_WIDTH } from '../../../core/batch/batch';
import { FRAGMENT_COMMON, VERTEX_COMMON } from './common';

// One quad for each segment. A pixel belongs to the nearest of a segment and its neighbours, so
// joins are round and translucent lines blend once.

const VARYINGS = [
  'vec4 v_segment',
  'vec4 v_before',
  'vec4 v_after',
  // Where the neighbours are short, as in a rounded corner: the first long way beyond them.
  'vec4 v_farBefore',
  'vec4 v_farAfter',
  // Each end in eye coordinates, with its height.
  'vec4 v_start',
  'vec4 v_end',
  'vec3 v_up',
  'vec4 v_gapColor',
  // The period in pixels (negative: metres), the pattern, the dash's share.
  'vec3 v_dash',
  // Metres along the line at both ends, and pixels to the line's start and end.
  'vec4 v_along',
  // Half the width, the arrow heads, and whether the start and the end are cut square.
  'vec4 v_form',
];

export const LINE_VERTEX = /* glsl */ `
${VERTEX_COMMON}
${VARYINGS.map((varying) => `flat out ${varying};`).join('\n')}

const vec4 NO_SEGMENT = vec4(-1e6, -1e6, -1e6, -1e6);

float insideness(vec4 clip, int plane) {
  return plane == 4 ? clip.w - NEAR : 1.5 * clip.w + (plane < 2 ? 1.0 : -1.0) * clip[plane % 2];
}

// The shares of a segment between which it is near the view. Far ends would cost precision.
vec2 visibleSpan(vec4 from, vec4 to) {
  vec2 span = vec2(0.0, 1.0);
  for (int plane = 0; plane < 5; plane++) {
    float a = insideness(from, plane);
    float b = insideness(to, plane);
    if (a < 0.0 && b < 0.0) return vec2(1.0, 0.0);
    if (a < 0.0) span.x = max(span.x, a / (a - b));
    if (b < 0.0) span.y = min(span.y, a / (a - b));
  }
  return span;
}

vec4 toClip(vec3 eye) { return czm_projection * vec4(eye, 1.0); }

// Snapped, so that two segments agree exactly on the vertex that they share.
vec4 onScreen(vec4 from, vec4 to, vec2 span) {
  if (span.x > span.y) return NO_SEGMENT;
  vec4 start = span.x > 0.0 ? mix(from, to, span.x) : from;
  vec4 end = span.y < 1.0 ? mix(from, to, span.y) : to;
  return round(vec4(toWindow(start), toWindow(end)) * 64.0) / 64.0;
}

vec2 directionOf(vec4 segment) {
  vec2 span = segment.zw - segment.xy;
  return dot(span, span) > 0.0 ? normalize(span) : vec2(1.0, 0.0);
}

vec2 rightOf(vec4 segment) { return directionOf(segment).yx * vec2(1.0, -1.0); }

vec2 mitre(vec2 right, vec4 neighbour) {
  if (neighbour == NO_SEGMENT) return right;
  vec2 sum = right + rightOf(neighbour);
  return 2.0 * sum / max(dot(sum, sum), 0.5);
}

// Walks away from a vertex until the line has left the circle in which it could overlap itself.
vec4 farNeighbour(int from, int direction, int lastVertex, vec2 centre, float reach) {
  vec4 last = toClip(readVertex(from + direction).eye);
  for (int steps = 2; steps < 10; steps++) {
    int next = from + direction * steps;
    if (next < 0 || next > lastVertex || drawOf(next) != drawOf(from)) break;
    vec4 clip = toClip(readVertex(next).eye);
    vec4 segment = direction > 0 ? onScreen(last, clip, visibleSpan(last, clip)) : onScreen(clip, last, visibleSpan(clip, last));
    if (distance(direction > 0 ? segment.zw : segment.xy, centre) > reach) return segment;
    last = clip;
  }
  return NO_SEGMENT;
}

void shiftSideways(float pixels) {
  vec2 right = rightOf(v_segment);
  vec4 shift = pixels * vec4(mitre(right, v_before), mitre(right, v_after));
  if (v_before != NO_SEGMENT) v_before += vec4(pixels * rightOf(v_before), shift.xy);
  if (v_after != NO_SEGMENT) v_after += vec4(shift.zw, pixels * rightOf(v_after));
  v_segment += shift;
}

void main() {
  int first = gl_VertexID / 4;
  gl_Position = NOWHERE;
  Vertex a = readVertex(first);
  Draw draw = beginDraw(a.draw);
  if (first == draw.lastVertex || draw.opacity == 0.0) return;

  Vertex b = readVertex(first + 1);
  vec4 clipA = toClip(a.eye);
  vec4 clipB = toClip(b.eye);
  vec2 span = visibleSpan(clipA, clipB);
  if (span.x > span.y) return;

  bool hasBefore = first > 0 && drawOf(first - 1) == a.draw;
  bool hasAfter = first + 1 < draw.lastVertex;
  v_segment = onScreen(clipA, clipB, span);
  v_before = NO_SEGMENT;
  v_after = NO_SEGMENT;
  if (hasBefore && span.x == 0.0) {
    vec4 clip = toClip(readVertex(first - 1).eye);
    v_before = onScreen(clip, clipA, visibleSpan(clip, clipA));
  }
  if (hasAfter && span.y == 1.0) {
    vec4 clip = toClip(readVertex(first + 2).eye);
    v_after = onScreen(clipB, clip, visibleSpan(clipB, clip));
  }

  vec4 form = lookTexel(draw.look, LOOK_lateralPixels);
  float lateral = form[LOOK_lateralPixels % 4];
  float heads = form[LOOK_arrowHeads % 4];
  bool isCutSquare = form[LOOK_hasRoundCaps % 4] == 0.0 || heads > 0.0;
  v_farBefore = NO_SEGMENT;
  v_farAfter = NO_SEGMENT;
  float reach = draw.width * czm_pixelRatio;
  if (lateral != 0.0) {
    shiftSideways(lateral * czm_pixelRatio);
  } else if (v_color.a < 1.0) {
    if (v_before != NO_SEGMENT && distance(v_before.xy, v_before.zw) < reach) {
      v_farBefore = farNeighbour(first, -1, draw.lastVertex, v_segment.xy, reach);
    }
    if (v_after != NO_SEGMENT && distance(v_after.xy, v_after.zw) < reach) {
      v_farAfter = farNeighbour(first + 1, 1, draw.lastVertex, v_segment.zw, reach);
    }
  }

  v_start = mix(vec4(a.eye, a.world.x), vec4(b.eye, b.world.x), span.x);
  v_end = mix(vec4(a.eye, a.world.x), vec4(b.eye, b.world.x), span.y);
  v_up = upAt(a.world);
  v_gapColor = lookTexel(draw.look, LOOK_secondColor) * vec4(1.0, 1.0, 1.0, draw.opacity);
  v_dash = lookTexel(draw.look, LOOK_dash).xyz;

  vec2 metres = mix(vec2(a.metres), vec2(b.metres), span);
  float remaining = heads > 0.0 ? readVertex(draw.lastVertex).metres - metres.y : 0.0;
  v_along = vec4(metres, metres.x / metresPerPixel(v_start.xyz), remaining / metresPerPixel(v_end.xyz));
  float halfWidth = 0.5 * czm_pixelRatio * (heads > 0.0 ? max(draw.width, ${MIN_ARROW_WIDTH}.0) : draw.width);
  v_form = vec4(halfWidth, heads, isCutSquare && !hasBefore, isCutSquare && !hasAfter);

  bool isEnd = gl_VertexID % 4 >= 2;
  float side = gl_VertexID % 2 == 0 ? -1.0 : 1.0;
  vec2 outward = directionOf(v_segment) * (isEnd ? 1.0 : -1.0) + rightOf(v_segment) * side;
  gl_Position = fromWindow((isEnd ? v_segment.zw : v_segment.xy) + outward * (halfWidth + 1.0));
}
`;

export const LINE_FRAGMENT = /* glsl */ `
${FRAGMENT_COMMON}
${VARYINGS.map((varying) => `flat in ${varying};`).join('\n')}

float squaredDistanceTo(vec4 segment) {
  vec2 span = segment.zw - segment.xy;
  float share = dot(gl_FragCoord.xy - segment.xy, span) / max(dot(span, span), 1e-9);
  vec2 nearest = share <= 0.0 ? segment.xy : share >= 1.0 ? segment.zw : segment.xy + span * share;
  return dot(gl_FragCoord.xy - nearest, gl_FragCoord.xy - nearest);
}

float arrowHalfWidth(float fromStart, float fromEnd) {
  int heads = int(v_form.y);
  float headLength = max(10.0 * czm_pixelRatio, 1.6 * v_form.x);
  float toTip = min((heads & 1) != 0 ? fromEnd : 1e9, (heads & 2) != 0 ? fromStart : 1e9);
  return v_form.x * (toTip < headLength ? toTip / headLength : 0.3);
}

float dashAt(float periods) {
  float phase = fract(periods);
  if (v_dash.z >= 0.0) return step(phase, v_dash.z);
  return float((int(v_dash.y) >> min(int(phase * 16.0), 15)) & 1);
}

// The share of this pixel that a dash covers.
float dashCover(float pixels, float metres, vec3 eye) {
  bool isInMetres = v_dash.x < 0.0;
  float perPixel = isInMetres ? metresPerPixel(eye) / -v_dash.x : 1.0 / (v_dash.x * czm_pixelRatio);
  float periods = isInMetres ? metres / -v_dash.x : pixels * perPixel;
  if (perPixel > 0.4 && v_dash.z >= 0.0) return v_dash.z;
  return 0.5 * (dashAt(periods - 0.25 * perPixel) + dashAt(periods + 0.25 * perPixel));
}

void main() {
  float own = squaredDistanceTo(v_segment);
  if (own >= squaredDistanceTo(v_before) || own > squaredDistanceTo(v_after)) discard;
  if (own >= squaredDistanceTo(v_farBefore) || own > squaredDistanceTo(v_farAfter)) discard;

  vec2 span = v_segment.zw - v_segment.xy;
  float size = max(length(span), 1e-4);
  float along = dot(gl_FragCoord.xy - v_segment.xy, span) / size;
  float pixels = clamp(along, 0.0, size);
  float halfWidth = v_form.x;
  if (v_form.y > 0.0) halfWidth = arrowHalfWidth(v_along.z + pixels, v_along.w + size - pixels);

  // A line thinner than a pixel fades instead of breaking up.
  float coverage = clamp(max(halfWidth, 0.5) + 0.5 - sqrt(own), 0.0, 1.0) * min(2.0 * halfWidth, 1.0);
  if (v_form.z > 0.5) coverage *= clamp(along + 0.5, 0.0, 1.0);
  if (v_form.w > 0.5) coverage *= clamp(size - along + 0.5, 0.0, 1.0);

  float share = pixels / size;
  if (!isFlatView()) share = share * v_start.z / mix(v_end.z, v_start.z, share);
  vec4 nearest = mix(v_start, v_end, share);
  vec4 color = premultiplied(v_color);
  if (v_dash.x != 0.0) {
    float cover = dashCover(v_along.z + pixels, mix(v_along.x, v_along.y, share), nearest.xyz);
    color = mix(premultiplied(v_gapColor), color, cover);
  }
  writeColor(color, coverage);

  vec3 direction = normalize(v_end.xyz - v_start.xyz);
  vec3 normal = v_up - direction * dot(v_up, direction);
  if (dot(normal, normal) < 0.01) normal = vec3(0.0, 0.0, 1.0);
  float reach = 20.0 * (v_form.x + 1.0) * metresPerPixel(nearest.xyz);
  writeDepth(depthOnPlane(nearest.xyz, normal, reach), nearest.xyz, v_up, nearest.w);
}
`;
