// The pixel probe's answers. src/render/probe.rs asks the questions.

#if PROBING

// From here on, a call to one of these tasks goes through a wrapper that notes what happened.

vec3 probedRay = vec3(0.0);  // z is 1 once there is a ray

vec2 probedReliefRay(vec3 rayView, mat3 viewFromTangent, vec2 uvPerDepth) {
    probedRay = vec3(reliefRay(rayView, viewFromTangent, uvPerDepth), 1.0);
    return probedRay.xy;
}

vec2 probedLinearSearch(vec2 uv, vec2 ray) {
    readingTask = 1;
    return linearSearch(uv, ray);
}

float probedBinarySearch(vec2 uv, vec2 ray, vec2 bracket) {
    readingTask = 2;
    return binarySearch(uv, ray, bracket);
}

float probedSelfShadow(vec2 uv, vec3 lightView, mat3 viewFromTangent, vec2 uvPerDepth) {
    readingTask = 3;
    return selfShadow(uv, lightView, viewFromTangent, uvPerDepth);
}

#define reliefRay probedReliefRay
#define linearSearch probedLinearSearch
#define binarySearch probedBinarySearch
#define selfShadow probedSelfShadow

vec3 probeAnswer(Shading shading) {
    switch (probeQuestion) {
        case 0: return vec3(1.0, heightReads, heightLevel);
        case 1: return surface.position;
        case 2: return vec3(surface.uv, shading.lit);
        case 3: return directionToModel(shading.viewFromTangent[0]);
        case 4: return directionToModel(shading.viewFromTangent[1]);
        case 5: return directionToModel(shading.viewFromTangent[2]);
        case 6: return directionToModel(shading.normalView);
        case 7: return probedRay;
        case 8: return hitOf(shading);
        case 9: return shownValue.xyz;
        case 10: return vec3(shownValue.w, shownSize, 0.0);
        case 11: return keptRead;
        case 12: return vec3(keptTask, uvPerDepth);
    }
    return vec3(0.0);
}

#endif
