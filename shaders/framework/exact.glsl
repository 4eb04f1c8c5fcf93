// Finds the exact first hit of a ray on the bilinear height field, by walking a maximum mipmap
// (Tevs, Ihrke and Seidel, "Maximum Mipmaps for Fast, Accurate, and Scalable Dynamic Height Field
// Rendering", 2008).
//
// A cell is the square between four texels' centres. Level 0 of the pyramid holds each cell's four
// corners. A cell of level n covers 2^n by 2^n of those, and holds their highest corner four times:
// a flat lid. So one test serves every level. A ray that misses a lid skips all that is under it.

#include "fragment.glsl"

uniform sampler2D heightPyramid;  // src/surface/pyramid.rs makes it

// 1 along an axis on which the map ends, and 0 where it repeats. Maps that repeat pay nothing for this.
#if HEIGHTS_REPEAT
const vec2 heightsAreClamped = vec2(0.0);
#else
uniform vec2 heightsAreClamped;
#endif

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
    // Work in cells. Texel centres lie half a texel in.
    vec2 origin = fract(start.xy) * heightTexels - 0.5;
    origin = mix(origin, clamp(start.xy * heightTexels - 0.5, vec2(0.0), heightTexels - 1.0), heightsAreClamped);
    vec2 heading = direction.xy * heightTexels;
    vec2 isForward = step(0.0, heading);
    heading += (isForward - 0.5) * 1e-6;  // never quite along an axis, so that it can divide
    vec2 perHeading = 1.0 / heading;
    vec2 toBorders = (isForward * (heightTexels - 1.0) - origin) * perHeading;
    toBorders = mix(vec2(end), toBorders, greaterThan(heightsAreClamped, vec2(0.5)));
    float last = min(end, min(toBorders.x, toBorders.y));
    // Nudge a point on a cell's edge into the cell ahead, however it was rounded.
    vec2 nudge = (isForward - 0.5) * 2e-6 * (heightTexels + abs(heading));

    // A driver's log2() of a power of two may come out a little high.
    float top = ceil(log2(max(heightTexels.x, heightTexels.y)) - 1e-5);
    float level = min(max(floor(log2(length(heading) * end + 1.0)) - 1.0, finest), top);
    float side = float(1 << int(level));
    float t = 0.0;
    for (int i = 0; i < mostCells; i++) {
        vec2 point = origin + t * heading;
        point -= floor((point + nudge) / heightTexels) * heightTexels;
        vec2 cell = floor((point + nudge) / side);
        vec4 corners = texelFetch(heightPyramid, ivec2(cell), int(level));

        // Find where the ray leaves the cell. The last cell of a row is cut off where the map repeats.
        vec2 toEdges = (min((cell + isForward) * side, heightTexels) - point) * perHeading;
        float toExit = min(toEdges.x, toEdges.y);

        // Intersect the ray with the bilinear patch. Along a line, its height is a parabola.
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
        if (t >= last || isContact && level <= finest) break;

        // Go down two levels at a contact, and up one after four cells. Both were tuned for speed.
        float leaving = toEdges.x < toEdges.y ? cell.x + isForward.x : cell.y + isForward.y;
        if (isContact) {
            side *= level - finest >= 2.0 ? 0.25 : 0.5;
            level = max(level - 2.0, finest);
        } else if (fract(leaving / 4.0) == 0.0 && level < top) {
            side *= 2.0;
            level += 1.0;
        }
    }
    if (t >= last && last < end) {
        // Beyond the border of a map that ends, take the ground to be level.
        vec3 border = start + last * direction;
        t = last + firstRoot(border.z - heightAtLevel(border.xy, finest), direction.z, 0.0);
    }
    return min(t, end);
}

// Returns the depth, 0..1, at which `uv + depth * ray` first meets the stones. In the colour view it
// stops at cells as small as the pixel.
float exactDepth(vec2 uv, vec2 ray) {
    int before = beginReadsBy(READER_EXACT);
    float depth = firstContact(vec3(uv, 1.0), vec3(ray, -1.0), 1.0, heightLevel);
    return endReadsBy(before, depth);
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

// Returns how the eye's ray moves across the texture, by the student's own reliefRay().
vec2 exactEyeRay(mat3 viewFromTangent) {
    return reliefRay(overUvs(normalize(pointToView(surface.position))), viewFromTangent, uvPerDepth);
}

// Returns the u, v and depth at which the eye's ray meets the stones, for the picture.
vec3 exactHit(mat3 viewFromTangent) {
    vec2 ray = noteRay(exactEyeRay(viewFromTangent));
    float depth = exactDepth(surface.uv, ray);
    return vec3(surface.uv + depth * ray, depth);
}

// Returns the same on the full-size map, to measure another method's hit by. `foundDepth` is that
// hit's: a displaced triangle already lies so far down, and the ray entered before it.
vec3 trueHit(float foundDepth, mat3 viewFromTangent) {
    vec2 ray = exactEyeRay(viewFromTangent);
    vec2 entry = displaceOn ? surface.uv - foundDepth * ray : surface.uv;
    float depth = firstContact(vec3(entry, 1.0), vec3(ray, -1.0), 1.0, 0.0);
    return vec3(entry + depth * ray, depth);
}

// Does what selfShadow() does, exactly. Reuses reliefRay() for the shadow ray: it traces the light's
// ray into the surface, then negates it.
float exactShadow(vec2 uv, vec3 lightView, mat3 viewFromTangent, vec2 uvPerDepth) {
    lightView = overUvs(lightView);
    float isOverHorizon = float(dot(lightView, viewFromTangent[2]) > 0.0);
    vec2 perRise = -isOverHorizon * reliefRay(-lightView, viewFromTangent, uvPerDepth);
    int before = beginReadsBy(READER_SHADOW);
    float lit = isOverHorizon * exactLight(uv, perRise);
    return endReadsBy(before, lit);
}

// Returns the depth buffer's value for a hit, so that whatever is sunk among the stones is cut along
// them. `depth` is 0..1 under the flat triangle, whose normal is `normalView`.
float depthOfHit(float depth, vec3 normalView) {
    vec3 positionView = pointToView(surface.position);
    vec3 rayView = normalize(positionView);
    float descent = max(-dot(rayView, normalView), 0.05);
    // Push a back face farthest, so that it never comes through the front.
    float sunk = gl_FrontFacing ? depth : 1.0;
    vec3 hitModel = surface.position + directionToModel(rayView) * sunk * modelDepth / descent;
    vec4 clip = modelToClip(hitModel, modelViewMatrix, projectionMatrix);
    return min(0.5 + 0.5 * clip.z / clip.w, 0.999999);
}
