// What every probe has. A probe calls one task's function, with other inputs in each pixel.
//
// Its picture is a row of square panels, one for each name under `panels` in course.toml. glapp
// defines PROBE_SEED and PROBE_SIDE. The seed also chooses the camera and the three maps.

#include "../shaders/framework/fragment.glsl"

// Returns which panel this pixel is in, from 0.
int probePanel() {
    return int(gl_FragCoord.x) / PROBE_SIDE;
}

// Returns where this pixel is in its panel, 0..1.
vec2 probePlace() {
    return mod(gl_FragCoord.xy, float(PROBE_SIDE)) / float(PROBE_SIDE);
}

// Returns a number from `low` to `high` that only the seed and `which` decide.
float probeRandom(int which, float low, float high) {
    uint bits = PROBE_SEED + 7919u * uint(which);
    bits = (bits ^ bits >> 15) * 2654435761u;
    bits = (bits ^ bits >> 13) * 2246822519u;
    return mix(low, high, float(bits >> 16) / 65535.0);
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

// Returns `x` as the first of a pixel's three numbers.
vec3 probeNumber(float x) {
    return vec3(x, 0.0, 0.0);
}
