/** The colours of the cells lie in a texture of this width. */
export const TEXTURE_WIDTH = 2048;

const VERTEX_HEAD = `#version 300 es
uniform mat3 basis;
uniform vec2 centre;
uniform vec2 viewport;
uniform float pixelsPerUnit;
uniform float lift;
uniform float width;
flat out int cell;
out vec3 place;
// For a stroke, in pixels: along and across it from its middle, then half its length and width.
out vec4 reach;
// In pixels from the middle of the view, and towards the eye.
vec3 seen(vec3 point) { return (point * basis - vec3(centre, 0.0)) * pixelsPerUnit; }
vec4 clipped(vec3 at) {
  return vec4(2.0 * at.xy / viewport, -(at.z + lift) / (16.0 * pixelsPerUnit), 1.0);
}
`;

/** Triangles and hairlines. A vertex is x, y, z and its cell. */
export const PLAIN_VERTEX = `${VERTEX_HEAD}
layout(location = 0) in vec4 vertex;
void main() {
  cell = int(vertex.w);
  place = vertex.xyz;
  reach = vec4(0.0, 0.0, 0.0, 1.0);
  gl_Position = clipped(seen(place));
}`;

/** Each instance is a segment, drawn as a strip with room for round ends. */
export const STROKE_VERTEX = `${VERTEX_HEAD}
layout(location = 0) in vec4 start;
layout(location = 1) in vec4 end;
void main() {
  vec2 span = seen(end.xyz).xy - seen(start.xyz).xy;
  float size = length(span);
  vec2 along = size > 1e-4 ? span / size : vec2(1.0, 0.0);
  vec2 corner = vec2(gl_VertexID / 2, gl_VertexID % 2) * 2.0 - 1.0;
  cell = int(start.w);
  place = corner.x < 0.0 ? start.xyz : end.xyz;
  float room = 0.5 * width + 1.0;
  reach = vec4(corner.x * (0.5 * size + room), corner.y * room, 0.5 * size, 0.5 * width);
  vec2 offset = room * (corner.x * along + corner.y * vec2(-along.y, along.x));
  gl_Position = clipped(seen(place) + vec3(offset, 0.0));
}`;

export const FRAGMENT = `#version 300 es
precision highp float;
precision highp int;
uniform sampler2D colours;
uniform mat3 basis;
uniform vec4 plane;
uniform vec4 ink;
uniform float opacity;
uniform bool isShaded;
uniform bool isPicking;
flat in int cell;
in vec3 place;
in vec4 reach;
out vec4 colour;
void main() {
  vec3 normal = cross(dFdx(place) * 1e6, dFdy(place) * 1e6);
  if (dot(plane.xyz, place) > plane.w) discard;
  float cover = min(reach.w + 0.5 - length(vec2(max(abs(reach.x) - reach.z, 0.0), reach.y)), 1.0);
  if (cover <= 0.0) discard;
  if (isPicking) {
    colour = vec4(ivec4(cell + 1) >> ivec4(0, 8, 16, 24) & 255) / 255.0;
    return;
  }
  vec4 own = texelFetch(colours, ivec2(cell % ${TEXTURE_WIDTH}, cell / ${TEXTURE_WIDTH}), 0);
  colour = ink.a > 0.0 ? ink : vec4(own.rgb, opacity);
  // Faint ink, as of mesh lines, would be lost on a dark cell.
  if (ink.a > 0.0 && ink.a < 1.0 && dot(own.rgb, vec3(0.3, 0.6, 0.1)) < 0.25)
    colour = vec4(1.0, 1.0, 1.0, 0.6 * ink.a);
  colour.a *= cover;
  if (isShaded)
    colour.rgb *= 0.72 + 0.28 * abs(dot(normalize(normal) * basis, vec3(0.27, 0.6, 0.75)));
}`;
