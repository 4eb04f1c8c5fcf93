// Include this first in a probe of the vertex stage. It runs `vec3 probe()` in one vertex for each
// pixel, and probe.frag paints the result there. Include the task last.

#include "../shaders/framework/scene.glsl"

in vec3 vPosition;
in vec2 vUV;

#define PROBE_PIXEL vUV
#include "inputs.glsl"

flat out vec3 probeResult;

vec3 probe();

void main() {
    probeResult = probeOutput(probe());
    gl_Position = vec4(vPosition, 1.0);
}
