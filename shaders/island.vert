#version 330 core
// Runs once for each vertex of the island, the sea and the balloon.

uniform mat4 clipFromWorld;
uniform vec4 place;  // where the mesh stands, and its size

in vec3 vPosition;
in vec3 vNormal;
in vec2 vUV;

out vec3 position;
out vec3 normal;
out vec2 uv;

void main() {
    position = place.xyz + place.w * vPosition;
    normal = vNormal;
    uv = vUV;
    gl_Position = clipFromWorld * vec4(position, 1.0);
}
