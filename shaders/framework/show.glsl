// Debugging with colour. Write show(x) in any fragment function, and each pixel that gets there
// displays its x. The last call wins.

// Each remap brings numbers into 0..1, where a screen can show them. The panel chooses one for
// show(), and you may also call them yourself.

// -1..1
vec3 remapSigned(vec3 x) { return 0.5 + 0.5 * x; }
// a..b
vec3 remapRange(vec3 x, float a, float b) { return (x - a) / (b - a); }
// 0 to infinity, with 1 in the middle
vec3 remapPositive(vec3 x) { return max(x, 0.0) / (1.0 + max(x, 0.0)); }
// any number, with 0 in the middle
vec3 remapAny(vec3 x) { return remapSigned(x / (1.0 + abs(x))); }
// white from the threshold up
vec3 remapThreshold(vec3 x, float threshold) { return step(threshold, x); }
// red if negative, green if positive, and bluer with magnitude
vec3 remapSign(float x) { return vec3(0.7 * vec2(x < 0.0, x > 0.0), remapPositive(vec3(abs(x))).x); }
// blue if negative, orange if positive, and black at 0. It needs no telling red from green.
vec3 remapDiverging(float x) {
    vec3 hue = x < 0.0 ? vec3(0.2, 0.55, 1.0) : vec3(1.0, 0.65, 0.0);
    return hue * abs(sign(x)) * (0.35 + 0.65 * remapPositive(vec3(abs(x))).x);
}

float remapSigned(float x) { return remapSigned(vec3(x)).x; }
float remapRange(float x, float a, float b) { return remapRange(vec3(x), a, b).x; }
float remapPositive(float x) { return remapPositive(vec3(x)).x; }
float remapAny(float x) { return remapAny(vec3(x)).x; }
float remapThreshold(float x, float threshold) { return step(threshold, x); }

vec4 shownValue = vec4(0.0);
int shownSize = 0;  // how many numbers were shown; 0 if show() was not reached

void show(float x) { shownValue = vec4(x); shownSize = 1; }
void show(vec2 x) { shownValue = vec4(x, 0.0, 0.0); shownSize = 2; }
void show(vec3 x) { shownValue = vec4(x, 0.0); shownSize = 3; }
void show(vec4 x) { shownValue = x; shownSize = 4; }
void show(int x) { show(float(x)); }
void show(bool x) { show(float(x)); }

uniform int remap;
uniform vec2 remapEnds;
uniform float remapLevel;

// Returns magenta if `value` holds a NaN, yellow if an infinity, and otherwise `color`.
// It looks at the bits, because compilers may assume that isnan() is false.
vec3 unlessBroken(vec4 value, vec3 color) {
    const uint infinity = 0x7f800000u;
    uvec4 magnitude = floatBitsToUint(value) & 0x7fffffffu;
    if (any(greaterThan(magnitude, uvec4(infinity)))) return vec3(1.0, 0.0, 1.0);
    if (any(equal(magnitude, uvec4(infinity)))) return vec3(1.0, 1.0, 0.0);
    return color;
}

// Returns the colour for what was shown.
vec3 shownColor() {
    vec3 x = shownValue.xyz;
    vec3 color = x;
    if (remap == REMAP_SIGNED) color = remapSigned(x);
    if (remap == REMAP_RANGE) color = remapRange(x, remapEnds.x, remapEnds.y);
    if (remap == REMAP_POSITIVE) color = remapPositive(x);
    if (remap == REMAP_ANY) color = remapAny(x);
    if (remap == REMAP_THRESHOLD) color = remapThreshold(x, remapLevel);
    if (shownSize == 2) color.b = 0.0;
    if (remap == REMAP_SIGN) color = remapSign(x.x);
    if (remap == REMAP_DIVERGING) color = remapDiverging(x.x);
    return unlessBroken(shownValue, color);
}
