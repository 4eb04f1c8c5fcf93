// The probe has a finishFragment() of its own.

#include "views.glsl"

vec4 finishFragment(Shading shading);
