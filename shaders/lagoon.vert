#version 330 core
// Runs for each vertex of the water and of the balls.

uniform mat4 clipFromWorld;
uniform vec4 place;  // where the mesh stands, and its size

in vec3 vPosition;
in vec3 vNormal;

out vec3 position;
out vec3 vertexNormal;

void main() {
    position = place.xyz + place.w * vPosition;
    vertexNormal = vNormal;
    gl_Position = clipFromWorld * vec4(position, 1.0);
}
