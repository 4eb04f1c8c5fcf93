// What a task's file may use. `glapp starter` writes this out as editor/framework.glsl, so that an editor
// can check such a file alone.

#ifdef GL_FRAGMENT_SHADER
#include "pixel.glsl"
#else
#include "height.glsl"
#endif
