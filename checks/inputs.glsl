// What every GLSL probe makes its inputs from. A probe calls one task's function, with other inputs
// in each pixel.
//
// Its picture is a row of square panels, one for each property of the task. For a property `unit-length`,
// glapp defines PROBE_UNIT_LENGTH, which is true in that panel. It also defines PROBE_SEED, which chooses
// the camera and the three maps too. A task cannot reach any name that starts with `probe` or `PROBE_`.

#include "showing.glsl"

// Returns the number of the case to run.
int probeCase() {
    return PROBE_CASE < 0 ? probePixelNumber() : PROBE_CASE;
}

// Gives which panel this case is in, from 0. It is a macro because every property asks, and a driver is
// slow at copying a function into each place that calls it.
#define probePanel() (PROBE_CASE < 0 ? int(PROBE_PIXEL.x) / PROBE_SIDE : PROBE_CASE / (PROBE_SIDE * PROBE_SIDE))

// Returns where this case is in its panel, 0..1.
vec2 probePlace() {
    return (vec2(ivec2(probeCase(), probeCase() / PROBE_SIDE) % PROBE_SIDE) + 0.5) / float(PROBE_SIDE);
}

// Returns a number from `low` to `high` that only the seed and `which` decide.
float probeRandom(int which, float low, float high) {
    uint bits = PROBE_SEED + 7919u * uint(which);
    bits = (bits ^ bits >> 15) * 2654435761u;
    bits = (bits ^ bits >> 13) * 2246822519u;
    return mix(low, high, float(bits >> 16) / 65535.0);
}

// Returns a number from `low` to `high` that is another in each case.
float probeAny(int which, float low, float high) {
    return probeRandom(which + 256 * (probeCase() + 1), low, high);
}

// Returns true in about half of the cases.
bool probeCoin(int which) {
    return probeAny(which, 0.0, 1.0) < 0.5;
}

// Returns a unit vector in the plane that is along neither axis, so that both of its parts count.
vec2 probeSlant(int which) {
    vec2 signs = vec2(probeCoin(which + 64) ? 1.0 : -1.0, probeCoin(which + 128) ? 1.0 : -1.0);
    return signs * normalize(vec2(probeAny(which, 0.4, 1.0), probeAny(which + 192, 0.4, 1.0)));
}

// Returns a unit vector whose z is from `low` to `high`, and that leans along neither axis.
vec3 probeLeaning(int which, float low, float high) {
    float z = probeAny(which + 32, low, high);
    return vec3(sqrt(1.0 - z * z) * probeSlant(which), z);
}

// Returns a unit vector that leans from +Z by `tilt`, toward `heading`. Both are in radians.
vec3 probeDirection(float heading, float tilt) {
    return vec3(sin(tilt) * cos(heading), sin(tilt) * sin(heading), cos(tilt));
}

// Returns an angle that goes once around as the pixel crosses its panel.
float probeHeading() {
    return 6.2831853 * probePlace().x + probeRandom(100, 0.0, 6.0);
}

// Returns a rotation, far from its own transpose, to stand for a tangent frame.
mat3 probeFrame() {
    float a = probeRandom(101, 0.6, 1.2) + 0.5 * probePlace().x;
    float b = probeRandom(102, 0.4, 0.8) + 0.3 * probePlace().y;
    mat3 aboutZ = mat3(cos(a), sin(a), 0.0, -sin(a), cos(a), 0.0, 0.0, 0.0, 1.0);
    mat3 aboutX = mat3(1.0, 0.0, 0.0, 0.0, cos(b), sin(b), 0.0, -sin(b), cos(b));
    return aboutZ * aboutX;
}

// Returns a matrix that turns and then moves, to stand for a camera.
mat4 probeCamera() {
    mat4 camera = mat4(probeFrame());
    camera[3].xyz = vec3(probeRandom(103, 0.5, 1.0), probeRandom(104, -1.5, -1.0), -5.0);
    return camera;
}

// Returns a perspective projection, with its near plane at 1 and its far one at 9.
mat4 probeProjection() {
    float zoom = probeRandom(105, 1.3, 1.8);
    return mat4(0.6 * zoom, 0, 0, 0,  0, zoom, 0, 0,  0, 0, -1.25, -1,  0, 0, -2.25, 0);
}

// Returns a colour whose three channels all differ.
vec3 probeColor(int which) {
    return vec3(0.9, 0.6, 0.35) * probeRandom(which, 0.7, 1.0) + 0.1 * probePlace().yxy;
}

// Returns `x` as the first of a pixel's three numbers.
vec3 probeNumber(float x) {
    return vec3(x, 0.0, 0.0);
}

// Returns 1 for yes, and 0 for no.
vec3 probeYes(bool isSo) {
    return probeNumber(float(isSo));
}

// Tells whether two results are the same, but for rounding.
bool probeSame(vec3 a, vec3 b) {
    return distance(a, b) <= 0.002 * (1.0 + length(b));
}

bool probeSame(vec2 a, vec2 b) {
    return probeSame(vec3(a, 0.0), vec3(b, 0.0));
}

bool probeSame(float a, float b) {
    return probeSame(probeNumber(a), probeNumber(b));
}

// Tells whether a result has no NaN and no infinity. It looks at the bits, because compilers may assume
// that isnan() is false.
bool probeIsFinite(vec3 x) {
    return all(lessThan(floatBitsToUint(x) >> 23 & 255u, uvec3(255u)));
}

// Tells whether two results differ, however large they are. A constant's do not.
bool probeDiffer(vec3 a, vec3 b) {
    return !(distance(a, b) < 0.002);
}

// What the stand-ins for the exact method return. No ray has this depth.
float probeExactResult = -1.0;
