#version 330 core
// The window draws with this pair while the real shaders have never compiled.

layout(std140) uniform SceneData {
    mat4 modelViewMatrix, modelViewInverse, projectionMatrix, projectionMatrixInverse;
    vec4 fog;
};

in vec3 vPosition;
in vec3 vNormal;

out float grey;

void main() {
    grey = 0.35 + 0.3 * dot(vNormal, vec3(-0.7, -0.1, 0.7));
    // The way to clip space is a task, which may be what is broken. So this undoes the way back.
    gl_Position = inverse(modelViewInverse * projectionMatrixInverse) * vec4(vPosition, 1.0);
}
