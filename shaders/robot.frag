#version 330 core
// Paints a part in one colour, by which way it faces. The floor is chequered.

uniform vec4 paint;  // alpha is 1 for the floor

in vec3 positionWorld;

out vec4 fragColor;

const vec3 haze = vec3(0.76, 0.85, 0.95);

void main() {
    vec3 normal = normalize(cross(dFdx(positionWorld), dFdy(positionWorld)));
    float light = 0.72 + 0.33 * dot(normal, vec3(-0.36, -0.48, 0.8));
    float square = mod(floor(positionWorld.x + 0.5) + floor(positionWorld.y + 0.5), 2.0);
    vec3 color = paint.rgb * light * (1.0 - 0.14 * paint.a * square);
    fragColor = vec4(mix(color, haze, smoothstep(6.0, 24.0, length(positionWorld.xy))), 1.0);
}
