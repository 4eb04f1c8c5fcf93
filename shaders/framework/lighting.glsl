// Sun, sky, the gallery's two lamps, and fog.

#include "scene.glsl"
#include "tasks.glsl"

uniform float fogDistance;  // where fog has hidden about two thirds
uniform vec2 pictureSizeInPixels;

const vec3 sunLight = (lampsOn ? 0.7 : 1.0) * vec3(1.95, 1.80, 1.56);
const vec3 skyLight = vec3(0.40, 0.46, 0.56);
const vec3 groundLight = vec3(0.16, 0.14, 0.12);

// The lamps, in model space. Their light is as it arrives one unit away.
const vec3 pointPosition = vec3(-2.0, -2.6, 1.3);
const vec3 pointLight = vec3(5.0, 2.3, 0.6);
const vec3 spotPosition = vec3(2.5, -4.5, 4.5);
const vec3 spotDirection = vec3(-0.3519, 0.4260, -0.8335);  // a unit vector
const vec3 spotLight = vec3(22.0, 38.0, 70.0);
const vec2 spotCosines = vec2(0.94, 0.965);  // of the cone's outer and inner edges

// Returns the share of one light that leaves toward the eye: the diffuse term, plus a highlight.
// All directions are unit vectors in view space.
vec3 reflected(vec3 albedo, vec3 normal, vec3 toEye, vec3 toLight) {
    // The shininess is 32 or 16. Squaring gets it there for less than a software driver's pow().
    float highlight = blinnPhong(normal, toLight, toEye, 2.0);
    for (int i = 0; i < (lampsOn ? 4 : 3); i++) highlight *= highlight;
    return lambert(albedo + (lampsOn ? 0.2 : 0.05) * highlight, normal, toLight, vec3(1.0));
}

// Returns the light from the point lamp and the spot lamp.
vec3 lampLight(vec3 albedo, vec3 normalView, vec3 positionView) {
    vec3 toEye = -normalize(positionView);
    vec3 toPoint = towardLamp(positionView, pointToView(pointPosition));
    vec3 toSpot = towardLamp(positionView, pointToView(spotPosition));
    float offAxis = -dot(toSpot, directionToView(spotDirection));
    float inCone = smoothstep(spotCosines.x, spotCosines.y, offAxis);
    vec3 fromPoint = lightFromLamp(positionView, pointToView(pointPosition), pointLight);
    vec3 fromSpot = lightFromLamp(positionView, pointToView(spotPosition), spotLight * inCone);
    return fromPoint * reflected(albedo, normalView, toEye, toPoint)
         + fromSpot * reflected(albedo, normalView, toEye, toSpot);
}

// Squeezes the brightest light into what a screen can show, so that pale colours do not all clip to
// white. Light under the knee stays as it is.
vec3 withShoulder(vec3 light) {
    const float knee = 0.7;
    const float white = 2.5;
    return min(light, knee + (light - knee) * (1.0 - knee) / (white - knee));
}

// Returns the linear light that leaves toward the eye. `lit` is 0 where the sun is hidden, and
// `openness` is 0 where the sky is.
vec3 lighting(vec3 albedo, vec3 normalView, vec3 positionView, float lit, float openness) {
    // Hemisphere lighting: the ambient light blends from the ground's to the sky's.
    float facingUp = 0.5 + 0.5 * directionToModel(normalView).z;
    vec3 light = albedo * mix(groundLight, skyLight, facingUp) * openness;
    light += sunLight * lit * reflected(albedo, normalView, -normalize(positionView), lightView);
    return withShoulder(lampsOn ? light + lampLight(albedo, normalView, positionView) : light);
}

// Encodes linear light as sRGB. The fitted curve is within 0.1 of a level of the real one, whose
// pow() costs a software driver far more.
vec3 encodeSrgb(vec3 linear) {
    vec3 root = sqrt(clamp(linear, 0.0, 1.0));
    vec3 curve = 0.833792 * root + 0.298078 * sqrt(root) - 0.055333 * root * root - 0.076897;
    return mix(curve, 12.92 * linear, lessThan(linear, vec3(0.0031308)));
}

// Returns an sRGB colour faded toward the background, as it would be at some distance.
vec3 fogged(vec3 color, float distanceToEye) {
    return distanceFog(color, fog.rgb, vec3(0.0, 0.0, -distanceToEye), fogDistance);
}

// Does the same for this fragment, wherever it is.
vec3 fogged(vec3 color) {
    vec3 positionView = unproject(gl_FragCoord.xyz, pictureSizeInPixels, projectionMatrixInverse);
    return distanceFog(color, fog.rgb, positionView, fogDistance);
}
