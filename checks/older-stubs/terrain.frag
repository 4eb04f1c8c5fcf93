// Release 1's stub. A terrain.frag with the same code counts as not started.
#version 330 core

#include "framework/fragment.glsl"

#include "tbn.glsl"
#include "normal-map.glsl"
#include "relief-ray.glsl"
#include "linear-search.glsl"
#include "binary-search.glsl"
#include "self-shadow.glsl"

#include "framework/finish.glsl"

out vec4 fragColor;

void main() {
    beginFragment();

    vec2 uv = surface.uv;
    float depth = 0.0;
    vec3 rayView = normalize(pointToView(surface.position));
    vec3 normalView = normalize(directionToView(surface.normal));
    mat3 viewFromTangent = tangentFrame(normalView, modelViewMatrix);
    vec3 albedo;

    albedo = colorAt(uv);

    float lit = shadowOn ? selfShadow(uv, lightView, viewFromTangent, uvPerDepth) : 1.0;

    fragColor = finishFragment(Shading(viewFromTangent, uv, depth, normalView, albedo, lit));
}
