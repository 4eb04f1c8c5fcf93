// Task `shadow-caster`: the vertex stage of the depth pass.

#include "ripple.glsl"  // rippled()

// position, normal    the vertex, in model space
// rippleHeight        how far its mesh ripples
// seconds             the time
// worldFromModel      where the mesh stands. It may stretch it.
// lightClipFromWorld  your light_matrix()
//
// Returns gl_Position. The vertex must be at the very point of the world where the colour pass, in
// courtyard.vert, puts it.
vec4 casterToClip(vec3 position, vec3 normal, float rippleHeight, float seconds, mat4 worldFromModel, mat4 lightClipFromWorld) {
    // BEGIN shadow-caster
    vec4 caster = vec4(rippled(position, normal, rippleHeight, seconds), 1.0);
    return lightClipFromWorld * worldFromModel * caster;
    // END shadow-caster
}
