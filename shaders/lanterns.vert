#version 330 core
// Runs once for each vertex of the scene. It raises the floor into cobbles.

uniform mat4 viewFromWorld;
uniform mat4 clipFromView;
uniform vec4 place;    // where the mesh stands, and its size
uniform float cobbles; // how high they are

in vec3 vPosition;

out vec3 positionWorld;
out vec3 positionView;

void main() {
    positionWorld = place.xyz + place.w * vPosition;
    vec2 bumps = abs(sin(radians(180.0) * positionWorld.xy / 0.75));
    positionWorld.z += cobbles * (sqrt(min(bumps.x, bumps.y)) - 1.0);

    vec4 view = viewFromWorld * vec4(positionWorld, 1.0);
    positionView = view.xyz;
    gl_Position = clipFromView * view;
}
