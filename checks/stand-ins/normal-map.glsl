vec3 mappedNormal(vec3 texel, mat3 viewFromTangent) {
    return normalize(texel + 0.4 * viewFromTangent[1] + vec3(0.0, 0.0, 0.5));
}
