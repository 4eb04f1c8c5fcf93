// Your own shader. No task is graded by it. F4, or --play, switches it on.
//
// It runs last, and may call any task, and all that a task may. DEBUGGING.md explains the uniforms.

uniform vec2 resolution;  // the picture's size in pixels
uniform vec2 mouse;       // in pixels from the lower left, as gl_FragCoord is

uniform float daylight = 0.1;                   // slider 0 1
uniform vec3 torchColor = vec3(1.0, 0.6, 0.25); // color
uniform bool isNarrow = false;                  // checkbox

// Two more to try. The picture goes in data/.
// uniform float time;
// uniform sampler2D moss; // texture moss.png

// shading  what your tasks found: uv, depth, normalView, albedo, lit and viewFromTangent
// light    the linear light that the pixel would have
//
// Returns the light that it gets. This example is a torch that follows the mouse.
vec3 play(Shading shading, vec3 light) {
    vec2 toMouse = (mouse - gl_FragCoord.xy) / resolution.y;
    vec3 toTorch = normalize(vec3(toMouse, 0.2));
    float strength = 5.0 / (1.0 + (isNarrow ? 300.0 : 30.0) * dot(toMouse, toMouse));
    return daylight * light + lambert(shading.albedo, shading.normalView, toTorch, strength * torchColor);
}
