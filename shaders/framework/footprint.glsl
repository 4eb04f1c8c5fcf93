// Measures the pixel's footprint in the texture, which chooses the mip level of every read.

#include "height.glsl"

in SURFACE surface;

// How much of the texture this pixel covers. texture() would work that out from the uv of the
// neighbouring pixels. But inside a search they may have stopped, and after it they may have hit
// another stone. So it is found once, on the flat triangle.
vec2 uvPerPixelX;
vec2 uvPerPixelY;
float heightLevel;

// A pixel that sees the ground aslant covers a long, thin patch. Unless the driver filters
// anisotropically, it blurs every direction as much as the longest; shrinking the patch helps.
uniform bool isAnisotropic;

// How deep the relief is, measured in u and in v. On a mesh it varies with the uvs' density.
vec2 uvPerDepth;
uniform float textureDepth;

#if ON_MESH_FILE
// How the colour map's uvs part from the others.
mat2 colorShiftPerPixel;
mat2 colorShiftPerUv;
#endif

// Sets the variables above. Call it first in main().
void beginFragment() {
    uvPerDepth = onMesh ? modelDepth * surface.density : vec2(textureDepth);

    vec2 changeX = dFdx(surface.uv);
    vec2 changeY = dFdy(surface.uv);
    float sideX = length(changeX * heightTexels) + 1e-9;
    float sideY = length(changeY * heightTexels) + 1e-9;
    float longest = max(sideX, sideY);
    // Shrink it toward a square of the same area, but by no more than one mip level.
    float shrink = max(sqrt(sideX * sideY) / longest, 0.5);
    // Shrink it less far away, where sharp stones of a few pixels would shimmer. These numbers were
    // chosen by eye.
    shrink = mix(shrink, 0.85, smoothstep(4.0, 20.0, longest));

    heightLevel = VIEW == VIEW_COLOR ? floor(log2(clamp(longest * shrink, 1.0, heightTexels.x))) : 0.0;
    uvPerPixelX = isAnisotropic ? changeX : changeX * shrink;
    uvPerPixelY = isAnisotropic ? changeY : changeY * shrink;
#if ON_MESH_FILE
    mat2 change = mat2(changeX, changeY);
    mat2 shift = mat2(dFdx(surface.colorShift), dFdy(surface.colorShift));
    colorShiftPerPixel = isAnisotropic ? shift : shift * shrink;
    colorShiftPerUv = abs(determinant(change)) > 1e-20 ? shift * inverse(change) : mat2(0.0);
#endif
}
