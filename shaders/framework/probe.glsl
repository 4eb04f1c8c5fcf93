// The pixel probe's answers. src/render/probe.rs asks the questions.

#if PROBING

uniform float partNumber;

vec3 probeAnswer(Shading shading) {
    switch (probeQuestion) {
        case 0: return vec3(1.0, heightReads, heightLevel);
        case 1: return surface.position;
        case 2: return vec3(surface.uv, shading.lit);
        case 3: return directionToModel(shading.viewFromTangent[0]);
        case 4: return directionToModel(shading.viewFromTangent[1]);
        case 5: return directionToModel(shading.viewFromTangent[2]);
        case 6: return directionToModel(shading.normalView);
        case 7: return calledRay;
        case 8: return hitOf(shading);
        case 9: return shownValue.xyz;
        case 10: return vec3(shownValue.w, shownSize, partNumber);
        case 11: return keptRead;
        case 12: return vec3(keptTask, uvPerDepth);
        case 13: return trueHit(shading);
    }
    return vec3(0.0);
}

#endif
