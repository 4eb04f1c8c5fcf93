// Task `ground-color`: what covers the ground, by how high and how steep it is.

const vec3 sand = vec3(0.76, 0.62, 0.36);
const vec3 grass = vec3(0.10, 0.30, 0.05);
const vec3 snow = vec3(0.90, 0.92, 0.96);
const vec3 rock = vec3(0.22, 0.18, 0.16);

// height  over the sea
// normal  the ground's normal, with Z up. Blending between the vertices has shortened it.
//
// Start with sand. Grass takes over from the height 0.01 to 0.03, and snow from 0.24 to 0.28. Then, at any
// height, rock takes over as the ground's slope goes from 35 to 50 degrees. Each of the three is a
// smoothstep(), of the height or of that angle.
vec3 groundColor(float height, vec3 normal) {
    // BEGIN ground-color
    vec3 cover = mix(sand, grass, smoothstep(0.01, 0.03, height));
    cover = mix(cover, snow, smoothstep(0.24, 0.28, height));
    float steepness = degrees(atan(length(normal.xy), normal.z));
    return mix(cover, rock, smoothstep(35.0, 50.0, steepness));
    // END ground-color
}
