// The exact method is not a way to do a task. A call to it gets an impossible result.

float exactDepth(vec2 uv, vec2 ray) {
    return -1.0;
}

vec3 exactHit(mat3 viewFromTangent) {
    return vec3(-1.0);
}

vec3 trueHit(float depth, mat3 viewFromTangent) {
    return vec3(-1.0);
}

float exactShadow(vec2 uv, vec3 lightView, mat3 viewFromTangent, vec2 uvPerDepth) {
    return -1.0;
}
