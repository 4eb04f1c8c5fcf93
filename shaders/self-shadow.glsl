// Task `self-shadow`: whether another stone stands between the hit and the light. Take a fixed
// number of steps, 8 to 64, from the hit up to the surface.
//
// uv               the hit, which lies on the stones at heightAt(uv)
// lightView        unit direction toward the light, in view space
// viewFromTangent  the columns T, B and N
// uvPerDepth       how deep the relief is, measured in u and in v
//
// Returns 1 if the light reaches the hit, and 0 if a stone hides it or it is under the horizon.
float selfShadow(vec2 uv, vec3 lightView, mat3 viewFromTangent, vec2 uvPerDepth) {
    // BEGIN self-shadow
    const int shadowSteps = 24;

    vec3 lightTangent = transpose(viewFromTangent) * lightView;
    if (lightTangent.z <= 0.0) {
        return 0.0;
    }
    vec2 uvPerRise = lightTangent.xy / lightTangent.z * uvPerDepth;

    // Start one step out. The hit itself touches the stones, and would shadow itself.
    float start = heightAt(uv);
    for (int i = 1; i <= shadowSteps; i++) {
        float rise = (1.0 - start) * float(i) / float(shadowSteps);
        if (heightAt(uv + rise * uvPerRise) > start + rise) {
            return 0.0;
        }
    }
    return 1.0;
    // END self-shadow
}
