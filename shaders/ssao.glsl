// Task `ssao`: how much of the sky a point sees, judged from what the eye sees around it.

// The scene has this. It returns the view-space point that the eye sees at a place in the picture. It takes the
// nearest pixel, so that may be the point itself. Where there is nothing, the point is very far away.
vec3 pointSeenAt(vec2 uv);

// uv          where the point is in the picture, 0..1
// point       the point, in view space
// normal      its triangle's unit normal, in view space, on the side of the eye
// radius      how far around the point to look, in view space
// radiusInUv  how wide and how high that distance is in the picture
//
// Returns the share of the ambient light that gets there, 0..1. Any method of up to 64 samples will do, if it gives:
//   - over 0.9 on a plane at any slant, on a ridge, and beside something that is over 3 radii away,
//   - under 0.85 at the bottom of a right-angled groove, whichever way that runs, and more light a radius or two from there, and
//   - the same for a scene and a radius that are both 20 times as large.
float skyShare(vec2 uv, vec3 point, vec3 normal, float radius, vec2 radiusInUv) {
    // BEGIN ssao
    const int samples = 24;
    const float goldenAngle = 2.39996;

    // Sample a spiral. Every pixel uses the same one, so that there is no grain.
    float hidden = 0.0;
    for (int i = 0; i < samples; i++) {
        float turn = float(i) + 0.5;
        vec2 offset = vec2(cos(turn * goldenAngle), sin(turn * goldenAngle)) * turn / float(samples);
        vec3 toSample = pointSeenAt(uv + radiusInUv * offset) - point;

        // A sample hides more the higher it rises over the triangle, unless it is too far away.
        float away = length(toSample) + 0.02 * radius;
        float nearness = 1.0 - smoothstep(0.7, 1.6, away / radius);
        hidden += max(dot(toSample, normal) / away - 0.1, 0.0) * nearness / float(samples);
    }
    return clamp(1.0 - 3.5 * hidden, 0.1, 1.0);
    // END ssao
}
