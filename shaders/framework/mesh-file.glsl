// Handles what only a mesh from a file can have: sheared uvs, a colour map with uvs of its own, colours
// at the vertices, and faces that are seen from behind. On any other scene, all this costs nothing.

#include "footprint.glsl"

#if ON_MESH_FILE

uniform bool isDoubleSided;

// Returns -1 on the back of a face that has two sides, and 1 anywhere else.
float sideFacing() {
    return isDoubleSided && !gl_FrontFacing ? -1.0 : 1.0;
}

// Turns a view-space direction so that its parts along T and B tell how u and v change along it.
vec3 overUvs(vec3 direction) {
    vec3 normal = normalize(surface.normalView);
    vec3 tangent = normalize(directionToView(surface.tangent) + 1e-9);
    vec3 bitangent = cross(normal, tangent) * (surface.handedness < 0.0 ? -1.0 : 1.0);
    if (sideFacing() < 0.0) direction = reflect(direction, normal);
    return normalize(direction + surface.shear * dot(direction, bitangent) * tangent);
}

// Returns the colour at the point to which relief has moved `uv`.
vec3 meshColor(sampler2D map, vec2 uv) {
    mat2 perPixel = mat2(uvPerPixelX, uvPerPixelY) + colorShiftPerPixel;
    vec2 colorUv = uv + surface.colorShift + colorShiftPerUv * (uv - surface.uv);
    if (VIEW != VIEW_COLOR) perPixel = mat2(0.0);
    return surface.tint * textureGrad(map, colorUv, perPixel[0], perPixel[1]).rgb;
}

#else

#define sideFacing() 1.0
#define overUvs(direction) (direction)
#define meshColor(map, uv) readMap(map, uv).rgb

#endif
