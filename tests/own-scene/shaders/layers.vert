#version 330 core
layout(location = 0) in vec2 place;
layout(location = 1) in float number;
out float passed;

void main() {
    passed = number;
    gl_Position = vec4(place, 0.0, 1.0);
}
