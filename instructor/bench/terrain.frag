#version 330 core
// Ten steps and five bisections with texture() on a trilinear RGB8 height map, then one read of
// the colour, one of the normal, and Lambert.

uniform sampler2D colorTexture, normalTexture, heightTexture;

in vec2 uv;
in vec3 rayTangent;

out vec4 fragColor;

void main() {
    vec3 stride = 0.1 * vec3(0.05 * rayTangent.xy / -rayTangent.z, 1.0);
    vec3 at = vec3(uv, 0.0);
    for (int i = 0; i < 10; i++) {
        at += stride;
        if (at.z >= 1.0 - texture(heightTexture, at.xy).r) break;
    }
    at -= stride *= 0.5;
    for (int i = 0; i < 5; i++) {
        stride *= 0.5;
        at += at.z >= 1.0 - texture(heightTexture, at.xy).r ? -stride : stride;
    }
    vec3 normal = normalize(texture(normalTexture, at.xy).xyz * 2.0 - 1.0);
    float lambert = max(dot(normal, vec3(-0.8, 0.0, 0.6)), 0.0);
    fragColor = vec4(texture(colorTexture, at.xy).rgb * lambert, 1.0);
}
