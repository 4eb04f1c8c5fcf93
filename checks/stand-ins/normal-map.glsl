struct probeNormal { bool isMade; vec3 texel; mat3 frame; vec3 result; };
probeNormal probeNormalCall = probeNormal(false, vec3(0.0), mat3(0.0), vec3(0.0));

vec3 mappedNormal(vec3 texel, mat3 viewFromTangent) {
    vec3 result = normalize(texel + 0.4 * viewFromTangent[1] + vec3(0.0, 0.0, 0.5));
    probeNormalCall = probeNormal(true, texel, viewFromTangent, result);
    return result;
}
