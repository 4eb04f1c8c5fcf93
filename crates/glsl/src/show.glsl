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

vec4 glappShown = vec4(0.0);
int glappShownSize = 0;  // how many numbers were shown; 0 if show() was not reached

void show(float x) { glappShown = vec4(x); glappShownSize = 1; }
void show(vec2 x) { glappShown = vec4(x, 0.0, 0.0); glappShownSize = 2; }
void show(vec3 x) { glappShown = vec4(x, 0.0); glappShownSize = 3; }
void show(vec4 x) { glappShown = x; glappShownSize = 4; }
void show(int x) { show(float(x)); }
void show(bool x) { show(float(x)); }

// Returns magenta if `value` holds a NaN, yellow if an infinity, and otherwise `color`.
// It looks at the bits, because compilers may assume that isnan() is false.
vec3 unlessBroken(vec4 value, vec3 color) {
    const uint infinity = 0x7f800000u;
    uvec4 magnitude = floatBitsToUint(value) & 0x7fffffffu;
    if (any(greaterThan(magnitude, uvec4(infinity)))) return vec3(1.0, 0.0, 1.0);
    if (any(equal(magnitude, uvec4(infinity)))) return vec3(1.0, 1.0, 0.0);
    return color;
}

uniform int glappShowing;  // 0 for the shader's own colour, 1 for a remap's, and 2 for the raw numbers
uniform int glappRemap;
uniform vec2 glappRemapEnds;
uniform float glappRemapLevel;

// Returns the colour for what was shown. tools.rs puts a number in the place of each remap's name.
vec4 glappShownColor() {
    vec3 x = glappShown.xyz;
    vec3 color = x;
    if (glappRemap == REMAP_SIGNED) color = remapSigned(x);
    if (glappRemap == REMAP_RANGE) color = remapRange(x, glappRemapEnds.x, glappRemapEnds.y);
    if (glappRemap == REMAP_POSITIVE) color = remapPositive(x);
    if (glappRemap == REMAP_ANY) color = remapAny(x);
    if (glappRemap == REMAP_THRESHOLD) color = remapThreshold(x, glappRemapLevel);
    if (glappShownSize == 2) color.b = 0.0;
    if (glappRemap == REMAP_SIGN) color = remapSign(x.x);
    if (glappRemap == REMAP_DIVERGING) color = remapDiverging(x.x);
    return vec4(glappShowing == 2 ? x : unlessBroken(glappShown, color), 1.0);
}
