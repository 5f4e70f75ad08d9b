import { FLOATS_PER_LOOK, LookSlot, TEXTURE_WIDTH } from '../../../core/batch/batch';

/** Which fragments a command draws. Solid ones write depth first; the rest is blended over them. */
export const Stage = { solid: 0, blended: 1, all: 2, pick: 3 } as const;

const lookSlots = Object.entries(LookSlot).map(
  ([name, slot]) => `const int LOOK_${name} = ${slot};`,
);

const SHARED = /* glsl */ `
uniform float u_stage;
// In 2D: 1, ground metres per CSS pixel, and how far away a 3D camera would be. In 3D: zeros.
uniform vec3 u_flat;

const float NEAR = 0.005;

bool isFlatView() { return u_flat.x > 0.5; }

// Of the drawing buffer, at a position in eye coordinates.
float metresPerPixel(vec3 eye) {
  if (isFlatView()) return u_flat.y / czm_pixelRatio;
  return 2.0 * abs(eye.z) / (czm_projection[1][1] * czm_viewport.w);
}
`;

export const VERTEX_COMMON = /* glsl */ `
${SHARED}
${lookSlots.join('\n')}

uniform highp sampler2D u_vertices;
uniform highp usampler2D u_draws;
uniform highp sampler2D u_looks;
uniform highp sampler2D u_orders;
uniform vec3 u_eyeHigh;
uniform vec3 u_eyeLow;
uniform int u_firstPickId;
uniform float u_tileCount;

flat out vec4 v_color;
flat out vec4 v_pickColor;
// How far the draw is lifted to settle ties in depth: per metre of distance, and in metres.
flat out vec2 v_bias;

const vec4 NOWHERE = vec4(2.0, 2.0, 2.0, 1.0);

struct Vertex { vec3 eye; vec3 world; int draw; float metres; };
struct Draw { float width; int look; int lastVertex; float opacity; };

ivec2 texelAt(int index) { return ivec2(index % ${TEXTURE_WIDTH}, index / ${TEXTURE_WIDTH}); }

int drawOf(int vertex) { return int(texelFetch(u_vertices, texelAt(vertex * 2), 0).w); }

Vertex readVertex(int index) {
  vec4 high = texelFetch(u_vertices, texelAt(index * 2), 0);
  vec4 low = texelFetch(u_vertices, texelAt(index * 2 + 1), 0);
  // Subtracting the large parts first keeps the result exact near the camera.
  vec3 relative = (high.xyz - u_eyeHigh) + (low.xyz - u_eyeLow);
  return Vertex(czm_viewRotation * relative, high.xyz, int(high.w), low.w);
}

vec4 lookTexel(int look, int slot) {
  return texelFetch(u_looks, texelAt(look * ${FLOATS_PER_LOOK / 4} + slot / 4), 0);
}

float lookValue(int look, int slot) { return lookTexel(look, slot)[slot % 4]; }

vec4 unpackBytes(uint word) { return vec4((uvec4(word) >> uvec4(0, 8, 16, 24)) & 255u) / 255.0; }

// Sets the shared outputs. An opacity of 0 means that nothing is to be drawn.
Draw beginDraw(int index) {
  uvec4 record = texelFetch(u_draws, texelAt(index), 0);
  int look = int(record.z);
  vec4 general = lookTexel(look, LOOK_order);
  vec2 fade = vec2(general[LOOK_fadeRange], general[LOOK_fadeRange + 1]);
  float opacity = fade.x > 0.0 ? clamp(log(fade.x / u_tileCount) / log(fade.x / fade.y), 0.0, 1.0) : 1.0;
  if (general[LOOK_order] < 0.0) opacity = 0.0;
  if (u_stage == ${Stage.pick}.0) opacity *= general[LOOK_isPickable];

  v_color = unpackBytes(record.x).wzyx;
  v_color.a *= opacity;
  v_pickColor = unpackBytes(uint(u_firstPickId + index));
  v_bias = texelFetch(u_orders, texelAt(max(0, int(general[LOOK_order]))), 0).xy;
  return Draw(uintBitsToFloat(record.y), look, int(record.w), opacity);
}

vec3 upAt(vec3 world) { return czm_viewRotation * normalize(world * vec3(1.0, 1.0, 1.0067395)); }

vec2 toWindow(vec4 clip) { return (clip.xy / clip.w * 0.5 + 0.5) * czm_viewport.zw + czm_viewport.xy; }

vec4 fromWindow(vec2 window) {
  return vec4((window - czm_viewport.xy) / czm_viewport.zw * 2.0 - 1.0, 0.0, 1.0);
}
`;

export const FRAGMENT_COMMON = /* glsl */ `
${SHARED}

flat in vec4 v_color;
flat in vec4 v_pickColor;
flat in vec2 v_bias;

// Where this pixel's ray meets the plane through a point, but no further than reach from it.
// Lines and points take this depth, or half of each would sink into the ground when tilted.
float depthOnPlane(vec3 eye, vec3 normal, float reach) {
  vec2 device = (gl_FragCoord.xy - czm_viewport.xy) / czm_viewport.zw * 2.0 - 1.0;
  vec3 ray = vec3(device.x / czm_projection[0][0], device.y / czm_projection[1][1], -1.0);
  float facing = dot(ray, normal);
  float depth = abs(facing) < 1e-4 ? -eye.z : dot(eye, normal) / facing;
  return clamp(depth, max(NEAR, -eye.z - reach), -eye.z + reach);
}

void writeDepth(float depth, vec3 eye, vec3 up, float height) {
  if (isFlatView()) {
    float lifted = height + v_bias.x * u_flat.z + v_bias.y;
    gl_FragDepth = 0.5 - 0.02 * sign(lifted) * log2(1.0 + abs(lifted)) - 0.05 * v_bias.x;
    return;
  }
  float range = length(eye);
  float lift = v_bias.x * range + v_bias.y;
  float biased = depth / (1.0 + lift / max(abs(dot(eye, up)), 0.05 * range));
  float fromNear = max(biased - czm_currentFrustum.x, 0.0) + 1.0;
  gl_FragDepth = min(log2(fromNear) * czm_oneOverLog2FarDepthFromNearPlusOne, 0.999999);
}

// Colours are premultiplied from here on.
vec4 premultiplied(vec4 color) { return vec4(color.rgb * color.a, color.a); }

void writeColor(vec4 color, float coverage) {
  out_FragColor = u_stage == ${Stage.pick}.0 ? vec4(step(0.2, coverage)) : color * coverage;
  bool isSolid = out_FragColor.a > 0.997;
  if (out_FragColor.a < 0.002) discard;
  if (u_stage == (isSolid ? ${Stage.blended}.0 : ${Stage.solid}.0)) discard;
}
`;
