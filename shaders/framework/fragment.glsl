// Gives the fragment tasks what they may call: heightAt(), normalAt() and colorAt().

#include "footprint.glsl"
#include "mesh-file.glsl"
#include "record.glsl"

uniform sampler2D colorTexture;
uniform sampler2D normalTexture;

#if READS_CORNERS
// A software driver is slow to fetch the four texels that a bilinear read blends. So it gets a copy of the
// height map in which each texel has all four, and they are blended here.
uniform sampler2D heightCorners;

float bilinearHeight(vec2 uv) {
    vec2 texels = vec2(textureSize(heightTexture, int(heightLevel)));
    vec2 point = fract(uv - 0.5 / texels) * texels;  // texel centres lie half a texel in
    vec2 cell = min(floor(point), texels - 1.0);
    vec4 corners = texelFetch(heightCorners, ivec2(cell), int(heightLevel));
    vec2 rows = mix(corners.xz, corners.yw, point.x - cell.x);
    return mix(rows.x, rows.y, point.y - cell.y);
}
#else
float bilinearHeight(vec2 uv) {
    return heightAtLevel(uv, heightLevel);
}
#endif

// Returns the height: 1 at the surface, and 0 at the bottom of the relief.
float heightAt(vec2 uv) {
    float height = bilinearHeight(uv);
    recordRead(uv, height);
    return height;
}

// Reads a map through the pixel's footprint. Views of raw values read the full-size level.
vec4 readMap(sampler2D map, vec2 uv) {
    return VIEW == VIEW_COLOR ? textureGrad(map, uv, uvPerPixelX, uvPerPixelY)
                             : textureLod(map, uv, 0.0);
}

// Returns the normal map's texel, each channel 0..1.
vec3 normalAt(vec2 uv) {
    vec4 texel = readMap(normalTexture, uv);
    if (hasTwoChannelNormals) return 0.5 + 0.5 * rebuildZ(texel.rg);
    return packedOn ? packedNormal(texel) : texel.rgb;
}

// Returns the colour in linear light, or plain grey while the texture is off.
vec3 colorAt(vec2 uv) {
    return textureOn ? meshColor(colorTexture, uv) : vec3(0.3);
}

// Returns the columns T, B and N on a mesh. Its uvs do not follow the model's axes, as the
// terrain's do, so its vertices bring their own T.
mat3 meshFrame(vec3 normalView) {
    vec3 tangentView = directionToView(surface.tangent) + 1e-9;
    return vertexFrame(normalView, tangentView, surface.handedness < 0.0 ? -1.0 : 1.0);
}
