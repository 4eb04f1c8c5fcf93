#version 330 core
// Runs once for each vertex of the knot.

const bool swarmOn = false;  // switch swarm I: swarm (extra credit)

// Until set_uniforms() gives it a camera, this looks straight along +Y.
uniform mat4 clipFromModel = mat4(0.18, 0, 0, 0,  0, 0, 0.1, 0,  0, 0.32, 0, 0,  0, 0, 0, 1);

layout(location = 0) in vec3 position;
layout(location = 1) in float along;
// Where this copy stands, and its size. An input that is not enabled holds (0, 0, 0, 1).
layout(location = 2) in vec4 place;

out vec3 positionModel;
out float alongKnot;

void main() {
    positionModel = place.xyz + place.w * position;
    alongKnot = along + 0.2 * place.x;
    gl_Position = clipFromModel * vec4(positionModel, 1.0);
}
