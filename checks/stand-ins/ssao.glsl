// Stands in for `ssao`, which calls a function that only a scene has.

float skyShare(vec2 uv, vec3 point, vec3 normal, float radius, vec2 radiusInUv) {
    return 1.0;
}
