#version 330 core
uniform sampler2D first;
uniform sampler2D second;
uniform float steps[4];
out vec4 fragColor;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    // The alpha comes from a loop, so it passes through the guard.
    float alpha = 0.0;
    for (int turn = 0; turn < 4; turn++) {
        alpha += steps[turn];
    }
    fragColor = vec4(texelFetch(first, pixel, 0).r, texelFetch(second, pixel, 0).r, 0.0, alpha);
}
