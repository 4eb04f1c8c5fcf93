// Include this first in a probe whose task has none of shaders/framework/ around it. It runs `vec3 probe()`
// in each pixel. Include the task last.

#define PROBE_PIXEL gl_FragCoord.xy
#include "inputs.glsl"

out vec4 probeOutputColor;

vec3 probe();

void main() {
    probeOutputColor = vec4(probeOutput(probe()), 1.0);
}
