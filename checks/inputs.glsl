// What every GLSL probe makes its inputs from. A probe calls one task's function, with other inputs
// in each pixel.
//
// Its picture is a row of square panels, one for each name under `panels` in assignment.toml. glapp
// defines PROBE_SEED and PROBE_SIDE. The seed also chooses the camera and the three maps.

// Returns which panel this pixel is in, from 0.
int probePanel() {
    return int(PROBE_PIXEL.x) / PROBE_SIDE;
}

// Returns where this pixel is in its panel, 0..1.
vec2 probePlace() {
    return mod(PROBE_PIXEL, float(PROBE_SIDE)) / float(PROBE_SIDE);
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
