// Declares the tasks that the framework itself calls. No framework file includes a task. Their
// bodies come from ../fragment-tasks.glsl in the fragment stage, and from terrain.tese in that one.

vec3 packedNormal(vec4 texel);
float packedHeight(vec4 texel);
vec2 reliefRay(vec3 rayView, mat3 viewFromTangent, vec2 uvPerDepth);
