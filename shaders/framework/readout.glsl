// Traces what the tasks found at one clicked pixel, for src/surface/readout.rs. None of this is in the
// program that draws the picture.

#include "exact.glsl"
#include "views.glsl"

#if FOR_READOUT
uniform float partNumber;

void traceShading(Shading shading) {
    traceAs(part, partNumber);
    traceAs(position, surface.position);
    traceAs(positionView, pointToView(surface.position));
    traceAs(normalView, shading.normalView);
    traceAs(lightView, lightView);
    traceAs(albedo, shading.albedo);
    traceAs(uv, surface.uv);
    traceAs(uvPerDepth, uvPerDepth);
    traceAs(T, directionToModel(shading.viewFromTangent[0]));
    traceAs(B, directionToModel(shading.viewFromTangent[1]));
    traceAs(N, directionToModel(shading.viewFromTangent[2]));
    traceAs(normal, directionToModel(shading.normalView));
    traceAs(lit, shading.lit);
    traceAs(heightLevel, heightLevel);
    traceAs(heightReads, heightReads);

    vec3 hit = hitOf(shading);
    traceAs(hit, hit);
    heightReader = READER_NONE;  // the exact hit is not the pixel's own work
    traceAs(exact, trueHit(hit.z, shading.viewFromTangent));
}
#endif
