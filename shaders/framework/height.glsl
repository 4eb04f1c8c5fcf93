// Reads the height map. Every stage and every task comes here for it.

#include "scene.glsl"
#include "tasks.glsl"

// While packedOn, this and normalTexture are both the packed map.
uniform sampler2D heightTexture;
uniform vec2 heightTexels;  // its width and height

// Returns the height, 0..1, at a mip level. Views of raw values always get level 0.
float heightAtLevel(vec2 uv, float level) {
    vec4 texel = textureLod(heightTexture, uv, VIEW == VIEW_COLOR ? level : 0.0);
    return packedOn ? packedHeight(texel) : texel.r;
}
