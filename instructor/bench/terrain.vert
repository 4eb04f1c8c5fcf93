#version 330 core
// The benchmark's baseline: relief mapping as tutorials write it.

layout(std140) uniform SceneData {
    mat4 modelViewMatrix, modelViewInverse, projectionMatrix, projectionMatrixInverse;
};

in vec3 vPosition;
in vec2 vUV;

out vec2 uv;
out vec3 rayTangent;  // on the plane, tangent space is model space

void main() {
    uv = vUV;
    rayTangent = vPosition - modelViewInverse[3].xyz;
    gl_Position = projectionMatrix * modelViewMatrix * vec4(vPosition, 1.0);
}
