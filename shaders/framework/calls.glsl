// From here on, terrain.frag's calls to the tasks come through these functions. They put the
// framework's own method in a task's place where a feature asks for it, and take notes for the probe.

#include "exact.glsl"

// The U and V axes say nothing about a mesh's uvs, so a mesh brings its own T and B.
mat3 calledTangentFrame(vec3 normalView, mat4 viewFromModel) {
    if (!onMesh) return tangentFrame(normalView, viewFromModel);
    return mat3(normalize(directionToView(surface.tangent) + 1e-9),
                normalize(directionToView(surface.bitangent) + 1e-9), normalView);
}

vec3 calledRay = vec3(0.0);  // z is 1 once there is a ray

vec2 calledReliefRay(vec3 rayView, mat3 viewFromTangent, vec2 uvPerDepth) {
    calledRay = vec3(reliefRay(rayView, viewFromTangent, uvPerDepth), 1.0);
    return calledRay.xy;
}

vec2 calledLinearSearch(vec2 uv, vec2 ray) {
    readingTask = exactOn ? 4 : 1;
    return exactOn ? vec2(exactDepth(uv, ray)) : linearSearch(uv, ray);
}

float calledBinarySearch(vec2 uv, vec2 ray, vec2 bracket) {
    readingTask = 2;
    return exactOn ? bracket.y : binarySearch(uv, ray, bracket);
}

float calledSelfShadow(vec2 uv, vec3 lightView, mat3 viewFromTangent, vec2 uvPerDepth) {
    readingTask = 3;
    if (!exactOn) return selfShadow(uv, lightView, viewFromTangent, uvPerDepth);
    // A ray up to the light is the light's own ray down, backward.
    float isUp = float(dot(lightView, viewFromTangent[2]) > 0.0);
    return isUp * exactLight(uv, -isUp * reliefRay(-lightView, viewFromTangent, uvPerDepth));
}

// Returns the u, v and depth at which the eye's ray truly meets the stones.
vec3 trueHit(Shading shading) {
    vec3 rayView = normalize(pointToView(surface.position));
    vec2 ray = reliefRay(rayView, shading.viewFromTangent, uvPerDepth);
    vec2 entry = displaceOn ? surface.uv - hitOf(shading).z * ray : surface.uv;
    float depth = firstContact(vec3(entry, 1.0), vec3(ray, -1.0), 1.0, 0.0);
    return vec3(entry + depth * ray, depth);
}

#define tangentFrame calledTangentFrame
#define reliefRay calledReliefRay
#define linearSearch calledLinearSearch
#define binarySearch calledBinarySearch
#define selfShadow calledSelfShadow
