// The exact first hit of a ray on the bilinear height field, by a walk over a pyramid of maxima
// (Tevs, Ihrke and Seidel, "Maximum Mipmaps for Fast, Accurate, and Scalable Dynamic Height Field
// Rendering", 2008).
//
// A cell is the square between four texels' centres. Level 0 of the pyramid holds each cell's four
// corners. A cell of level n covers 2^n by 2^n of those, and holds their highest corner four times:
// a flat lid. So one test serves every level. A ray that misses a lid skips all that is under it.

#include "fragment.glsl"

uniform sampler2D heightPyramid;  // src/asset/pyramid.rs makes it

const int mostCells = 256;

// Returns the least s >= 0 at which gap + slope * s + bend * s * s is 0 or less, or a huge number.
float firstRoot(float gap, float slope, float bend) {
    float discriminant = slope * slope - 4.0 * bend * gap;
    // This form of the quadratic formula also works where `bend` is 0.
    float divisor = sqrt(max(discriminant, 0.0)) - slope;
    return gap <= 0.0 ? 0.0 : discriminant >= 0.0 && divisor > 0.0 ? 2.0 * gap / divisor : 1e30;
}

// Returns the first t at which `start + t * direction` is at or under the stones, or `end` if none
// comes before that. Both vectors are (u, v, height). The walk goes no finer than level `finest`.
float firstContact(vec3 start, vec3 direction, float end, float finest) {
    // In cells. Texel centres lie half a texel in.
    vec2 origin = fract(start.xy) * heightTexels - 0.5;
    vec2 heading = direction.xy * heightTexels;
    vec2 isForward = step(0.0, heading);
    heading += (isForward - 0.5) * 1e-6;  // never quite along an axis, so that it can divide
    vec2 perHeading = 1.0 / heading;
    // A point on a cell's edge must count as in the cell ahead, however it was rounded.
    vec2 nudge = (isForward - 0.5) * 2e-6 * (heightTexels + abs(heading));

    float top = ceil(log2(max(heightTexels.x, heightTexels.y)));
    float level = min(max(floor(log2(length(heading) * end + 1.0)) - 1.0, finest), top);
    float side = float(1 << int(level));
    float t = 0.0;
    for (int i = 0; i < mostCells; i++) {
        vec2 point = origin + t * heading;
        point -= floor((point + nudge) / heightTexels) * heightTexels;
        vec2 cell = floor((point + nudge) / side);
        vec4 corners = texelFetch(heightPyramid, ivec2(cell), int(level));

        // The last cell of a row is cut off where the map repeats.
        vec2 toEdges = (min((cell + isForward) * side, heightTexels) - point) * perHeading;
        float toExit = min(toEdges.x, toEdges.y);

        // Along a line, a bilinear patch is a parabola.
        vec2 inside = point - cell * side;
        float twist = (corners.x - corners.y) + (corners.w - corners.z);
        vec2 slopes = corners.yz - corners.x + twist * inside.yx;
        float height = corners.x + slopes.x * inside.x + (corners.z - corners.x) * inside.y;
        recordRead(start.xy + t * direction.xy, height);
        float toContact = firstRoot(start.z + t * direction.z - height,
                                    direction.z - dot(slopes, heading),
                                    -twist * heading.x * heading.y);

        bool isContact = toContact <= toExit;
        t += min(toContact, toExit);
        if (t >= end || isContact && level <= finest) break;

        // Look closer at a contact, and farther after a run of four cells. Both were tuned for speed.
        float leaving = toEdges.x < toEdges.y ? cell.x + isForward.x : cell.y + isForward.y;
        if (isContact) {
            side *= level - finest >= 2.0 ? 0.25 : 0.5;
            level = max(level - 2.0, finest);
        } else if (fract(leaving / 4.0) == 0.0 && level < top) {
            side *= 2.0;
            level += 1.0;
        }
    }
    return min(t, end);
}

// Returns the depth, 0..1, at which `uv + depth * ray` first meets the stones. In the colour view it
// stops at cells as small as the pixel.
float exactDepth(vec2 uv, vec2 ray) {
    return firstContact(vec3(uv, 1.0), vec3(ray, -1.0), 1.0, heightLevel);
}

// Returns 1 if a ray from the stones at `uv` gets out, and 0 if not. It goes `perRise` sideways for
// each unit that it rises.
float exactLight(vec2 uv, vec2 perRise) {
    // Start just clear of the surface that the walk will see.
    vec2 cell = mod(floor(fract(uv) * heightTexels - 0.5), heightTexels);
    float lid = texelFetch(heightPyramid, ivec2(cell) >> int(heightLevel), int(heightLevel)).x;
    float height = (heightLevel > 0.0 ? lid : heightAt(uv)) + 0.004;
    float room = max(1.0 - height, 0.0);
    return step(room, firstContact(vec3(uv, height), vec3(perRise, 1.0), room, heightLevel));
}
