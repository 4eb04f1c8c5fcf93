#version 330 core
// Your own fragment stage, for src/scenes/mine.rs. It runs once for each pixel that is covered.
// Save it to see the change. print(x) and show(x) work here too.

// A comment such as these puts a control in the panel.
uniform float stripeCount = 4.0;  // slider 1 20
const bool stripesOn = true;      // switch stripes I: stripes

in vec3 normalModel;
in vec2 uv;

out vec4 fragColor;

void main() {
    vec3 color = 0.6 + 0.4 * normalModel;
    if (stripesOn && fract(stripeCount * (uv.x + uv.y)) < 0.5) {
        color *= 0.6;
    }
    fragColor = vec4(color, 1.0);
}
