// Answers the questions about one clicked pixel. src/render/readout/ asks them. None of this is
// in the program that draws the picture.

#include "exact.glsl"
#include "views.glsl"

#if FOR_READOUT

uniform float partNumber;

vec3 readoutAnswer(Shading shading) {
    switch (readoutQuestion) {
        case 0: return vec3(1.0, heightReads, heightLevel);
        case 1: return surface.position;
        case 2: return vec3(surface.uv, shading.lit);
        case 3: return directionToModel(shading.viewFromTangent[0]);
        case 4: return directionToModel(shading.viewFromTangent[1]);
        case 5: return directionToModel(shading.viewFromTangent[2]);
        case 6: return directionToModel(shading.normalView);
        case 7: return keptRay;
        case 8: return hitOf(shading);
        case 9: return shownValue.xyz;
        case 10: return vec3(shownValue.w, shownSize, partNumber);
        case 11: return keptRead;
        case 12: return vec3(keptReader, uvPerDepth);
        case 13: return trueHit(hitOf(shading).z, shading.viewFromTangent);
        case 14: return vec3(printedNumbers);
        case 15: return keptPrint;
        case 16: return keptNumber;
    }
    return vec3(0.0);
}

#endif
