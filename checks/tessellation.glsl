// A task of the tessellation stages is probed in the fragment stage, in GLSL 3.30, which every
// driver has. These stand in for what such a task may use of 4.10.

vec3 probeWeights;
#define gl_TessCoord probeWeights
#define precise
#define fma(a, b, c) ((a) * (b) + (c))
