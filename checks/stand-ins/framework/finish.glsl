#include "views.glsl"

vec4 finishFragment(Shading shading);
