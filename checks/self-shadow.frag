#version 330 core
// A square pit, from 0.3 to 0.7 in u and v. Its floor has height 0.45, and its walls 0.9.

#include "probe.glsl"
#include "../shaders/self-shadow.glsl"

vec3 probe() {
    vec2 start = 0.5 + vec2(probeRandom(1, 0.08, 0.11), probeRandom(2, -0.11, -0.08));
    vec2 heading = vec2(cos(probeHeading()), sin(probeHeading()));
    vec2 toWalls = (0.2 - sign(heading) * (start - 0.5)) / max(abs(heading), 1e-6);

    // How high the ray is when it gets to the wall: well under its top, or well over.
    float arrival = mix(0.6, 0.7, probePlace().y);
    if (probePanel() == 1 || probePanel() == 4) arrival += 0.38;
    if (probePanel() == 2) start += 0.4;

    vec2 scale = vec2(probeRandom(3, 0.3, 0.35), probeRandom(4, 0.12, 0.16));
    vec3 toLight = vec3(heading * min(toWalls.x, toWalls.y) / scale, arrival - 0.45);
    if (probePanel() == 3) toLight.z = -3.0 * length(toLight.xy);

    float lit = selfShadow(start, probeFrame() * normalize(toLight), probeFrame(), scale);
    if (probePanel() < 4) return probeNumber(lit);
    // Reads made with texture() are not counted, so a count of 0 or 1 says nothing.
    return probeNumber(heightReads > 80 ? 1.0 : heightReads > 1 && heightReads < 5 ? -1.0 : 0.0);
}

#include "main.glsl"
