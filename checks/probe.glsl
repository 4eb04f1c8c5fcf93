// Include this first in a probe of the fragment stage.

#include "../shaders/framework/fragment.glsl"

#define PROBE_PIXEL gl_FragCoord.xy
#include "inputs.glsl"
