import { FRAGMENT_COMMON, VERTEX_COMMON } from './common';

export const SURFACE_VERTEX = /* glsl */ `
${VERTEX_COMMON}

// In eye coordinates, with the height.
out vec4 v_position;
out vec3 v_up;
flat out float v_isShaded;

void main() {
  Vertex vertex = readVertex(gl_VertexID);
  Draw draw = beginDraw(vertex.draw);
  v_position = vec4(vertex.eye, vertex.world.x);
  v_up = upAt(vertex.world);
  v_isShaded = isFlatView() ? 0.0 : lookValue(draw.look, LOOK_isShaded);

  gl_Position = czm_projection * vec4(vertex.eye, 1.0);
  gl_Position.x += lookValue(draw.look, LOOK_lateralPixels) * czm_pixelRatio * 2.0 / czm_viewport.z * gl_Position.w;
  // Depth is written per fragment; this only cuts off what is behind the camera.
  gl_Position.z = isFlatView() ? 0.0 : 0.5 * gl_Position.w - 1.5 * NEAR;
  if (draw.opacity == 0.0) gl_Position = NOWHERE;
}
`;

export const SURFACE_FRAGMENT = /* glsl */ `
${FRAGMENT_COMMON}

in vec4 v_position;
in vec3 v_up;
flat in float v_isShaded;

void main() {
  vec3 eye = v_position.xyz;
  vec3 normal = normalize(cross(dFdx(eye), dFdy(eye)));
  vec4 color = premultiplied(v_color);
  if (v_isShaded > 0.5) {
    // Level faces keep the sheet's exact colour; walls are lit from the left.
    float steepness = smoothstep(0.1, 1.0, length(cross(normal, v_up)));
    color.rgb *= mix(1.0, 0.79 - 0.11 * normal.x, steepness);
  }
  writeColor(color, 1.0);
  writeDepth(-eye.z, eye, v_up, v_position.w);
}
`;
