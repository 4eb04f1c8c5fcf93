#version 330 core

in float grey;

out vec4 fragColor;

void main() {
    fragColor = vec4(vec3(grey), 1.0);
}
