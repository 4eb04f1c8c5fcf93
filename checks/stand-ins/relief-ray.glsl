struct probeRay { bool isMade; vec3 rayView; mat3 frame; vec2 uvPerDepth, result; };
probeRay probeRayCall = probeRay(false, vec3(0.0), mat3(0.0), vec2(0.0), vec2(0.0));

vec2 reliefRay(vec3 rayView, mat3 viewFromTangent, vec2 uvPerDepth) {
    vec2 result = vec2(-0.3, 0.4) + 0.1 * rayView.zx + 0.1 * viewFromTangent[1].xy - uvPerDepth.yx;
    probeRayCall = probeRay(true, rayView, viewFromTangent, uvPerDepth, result);
    return result;
}
