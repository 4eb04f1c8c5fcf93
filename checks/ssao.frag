#version 330 core
// Each case is a scene of two planes, which the task looks at through pointSeenAt(). Only the outcome is
// judged, so any method passes.

#include "probe.glsl"

// A place in the picture has the ray (2 * uv - 1) * probeWidth, at a z of -1.
const vec2 probeWidth = vec2(0.5, 0.3);

// Two planes cross in a line through `probeCrease`. In a groove the eye sees the nearer, and on a ridge the farther.
vec3 probeCrease, probeOwnNormal, probeOtherNormal;
bool probeIsRidge = false;
// On this side of the picture's middle, something stands far in front.
vec2 probeForeground = vec2(0.0);

vec3 pointSeenAt(vec2 uv) {
    vec3 ray = vec3((2.0 * uv - 1.0) * probeWidth, -1.0);
    float own = dot(probeCrease, probeOwnNormal) / dot(ray, probeOwnNormal);
    float other = dot(probeCrease, probeOtherNormal) / dot(ray, probeOtherNormal);
    float away = probeIsRidge ? max(own, other) : min(own, other);
    return ray * away * (dot(uv - 0.5, probeForeground) > 0.002 ? 0.5 : 1.0);
}

// The point is in the middle of the picture, `apart` radii from the crease. Its plane is tilted by the first
// angle, and the other plane by the second.
float probeCall(vec2 tiltsInDegrees, float apart, float radius) {
    vec2 heading = vec2(cos(probeHeading()), sin(probeHeading())), tilts = radians(tiltsInDegrees);
    vec3 point = vec3(0.0, 0.0, -20.0 * radius), normal = vec3(sin(tilts.x) * heading, cos(tilts.x));
    probeOwnNormal = normal;
    probeOtherNormal = vec3(sin(tilts.y) * heading, cos(tilts.y));
    probeCrease = point + apart * radius * vec3(cos(tilts.x) * heading, -sin(tilts.x));
    vec2 uv = vec2(0.5), radiusInUv = 0.025 / probeWidth;
    float returned = skyShare(uv, point, normal, radius, radiusInUv);
    probeShow(tiltsInDegrees); probeShow(apart); probeShow(radius); probeShow(returned);
    return returned;
}

vec3 probe() {
    vec2 tilts = vec2(45.0, -45.0);
    if (PROBE_PLANE || PROBE_FOREGROUND) tilts = vec2(0.0);
    if (PROBE_SLANTED) tilts = vec2(probeAny(1, 30.0, 60.0));
    if (PROBE_RIDGE) tilts = -tilts;
    if (PROBE_RANGE) tilts = vec2(70.0, -70.0);
    probeIsRidge = PROBE_RIDGE;
    if (PROBE_FOREGROUND) probeForeground = probeSlant(2);
    float apart = probeAny(3, 0.05, 0.12), radius = probeAny(4, 0.3, 0.6);
    float share = probeCall(tilts, apart, radius);

    if (PROBE_DIFFERS || PROBE_FADES || PROBE_SCALE) {
        float other = probeCall(PROBE_DIFFERS ? vec2(45.0) : tilts, PROBE_FADES ? 2.0 : apart, PROBE_SCALE ? 20.0 * radius : radius);
        return probeYes(PROBE_FADES ? other > share + 0.02 : abs(other - share) < 0.05 == PROBE_SCALE);
    }
    if (PROBE_RANGE) return probeYes(share >= 0.0 && share <= 1.0);
    return probeYes(PROBE_GROOVE ? share < 0.85 : share > 0.9);
}

#include "main.glsl"
