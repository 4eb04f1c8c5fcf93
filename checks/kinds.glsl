// What the probes that glapp writes are built from: a random input of each kind, and the loop that runs a
// case. Include this after inputs.glsl. Each input has a number of its own, `which`.

// The property `varies` runs a case several times, with other inputs in each round.
int probeRound = 0;

float probeShare(int which) {
    return probeAny(which + 1000003 * probeRound, 0.0, 1.0);
}

// Returns a number from `low` to `high`. For the property `edges` it is mostly an end, or 0.
float probeRange(int which, float low, float high) {
    float share = probeShare(which);
    if (PROBE_EDGES && share < 0.3) return low;
    if (PROBE_EDGES && share > 0.7) return high;
    if (PROBE_EDGES && share < 0.5 && low * high < 0.0) return 0.0;
    return mix(low, high, share);
}

// Returns a unit vector that lies along no axis, and in no plane of two.
vec3 probeOblique(int which) {
    vec3 parts = 2.0 * vec3(probeShare(which), probeShare(which + 1), probeShare(which + 2)) - 1.0;
    return normalize(parts + 0.25 * (2.0 * step(0.0, parts) - 1.0));
}

// Returns a unit vector. For the property `edges` it lies along an axis.
vec3 probeUnit(int which) {
    if (!PROBE_EDGES) return probeOblique(which);
    int choice = int(5.999 * probeShare(which));
    return vec3(equal(ivec3(choice / 2), ivec3(0, 1, 2))) * float(choice % 2 * 2 - 1);
}

mat3 probeRotation(int which) {
    vec3 third = probeOblique(which);
    vec3 first = normalize(cross(probeOblique(which + 3) * vec3(1.0, 1.0, 0.0), third));
    return mat3(first, cross(third, first), third);
}

// Returns a matrix that turns and then moves.
mat4 probeRigid(int which) {
    mat4 rigid = mat4(probeRotation(which));
    rigid[3].xyz = 3.0 * probeOblique(which + 6);
    return rigid;
}

// Returns a perspective projection, with its near plane at 1 and its far one at 9.
mat4 probeLens(int which) {
    mat4 lens = probeProjection();
    lens[0] *= 0.7 + 0.6 * probeShare(which);
    return lens;
}

// A case carries three numbers. Of a larger value, the cases take turns to carry each part.
vec3 probeCarried(bool x) { return probeYes(x); }
vec3 probeCarried(int x) { return probeNumber(float(x)); }
vec3 probeCarried(float x) { return probeNumber(x); }
vec3 probeCarried(vec2 x) { return vec3(x, 0.0); }
vec3 probeCarried(vec3 x) { return x; }
vec3 probeCarried(vec4 x) { return probeCase() / 2 % 2 == 0 ? x.xyz : x.yzw; }
vec3 probeCarried(mat3 x) { return x[probeCase() % 3]; }
vec3 probeCarried(mat4 x) { return probeCarried(x[probeCase() / 4 % 4]); }

// Makes the inputs, calls the task, and returns what this panel's property measures.
vec3 probeMeasure();

vec3 probe() {
    vec3 first = vec3(0.0);
    for (probeRound = 0; probeRound < 8; probeRound++) {
        vec3 measured = probeMeasure();
        if (!PROBE_VARIES) return measured;
        if (probeRound == 0) first = measured;
        if (probeDiffer(measured, first)) return probeYes(true);
    }
    return probeYes(false);
}
