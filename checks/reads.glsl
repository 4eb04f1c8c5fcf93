// Include this in place of probe.glsl, for a task that searches the height map along a line.
//
// Every read, by heightAt() or by texture(), gets its height from the probe's own probeHeight(). So each
// case has its own ground, no read goes unseen, and the exact method's map is of no use.

vec4 probeRead(sampler2D map, vec2 uv);
vec4 probeRead(sampler2D map, vec2 uv, float level) { return probeRead(map, uv); }
vec4 probeRead(sampler2D map, vec2 uv, vec2 x, vec2 y) { return probeRead(map, uv); }
#define texture probeRead
#define texture2D probeRead
#define textureLod probeRead
#define textureGrad probeRead

#include "probe.glsl"

// The probe defines this. `along` is 0 at the start of the line, and 1 at its end.
float probeHeight(vec2 uv, float along);

// Where one call of the task has read. A read of the same place as the last one is not counted.
struct probeTrail {
    int reads;
    int repeats;       // these three do count every read
    int readsAtStart;
    int ofHeights;     // how many more were of the height map than of the others
    int places;        // those away from the start
    float first;       // how far along the first of those is
    float least;       // how far along the two outermost are
    float most;
    float aside;       // the farthest from the line, as a share of its length
    vec2 reach;        // the farthest from the start, in uv
};

probeTrail probeSeen;
int probeTurns;  // glapp adds 1 to this in each turn of the task's loops
vec2 probeStart, probeLine, probeLastRead;

// Begins a call, whose reads should lie on the line from `start` to `start + line`.
void probeWatch(vec2 start, vec2 line) {
    probeSeen = probeTrail(0, 0, 0, 0, 0, 0.0, 1e9, -1e9, 0.0, vec2(0.0));
    probeTurns = 0;
    probeStart = start;
    probeLine = line;
    probeLastRead = vec2(1e9);
}

// Tells whether two calls read differently. If they do not, and return the same, under heights just over 1
// and just under 0, then the task ignores the heights. Even a wrong search notices those.
bool probeDiffer(probeTrail a, probeTrail b) {
    return a.reads != b.reads || a.repeats != b.repeats || a.least != b.least || a.most != b.most;
}

vec4 probeRead(sampler2D map, vec2 uv) {
    vec2 offset = uv - probeStart;
    if (probeStart != fract(probeStart)) offset -= round(offset);  // the map repeats
    vec2 place = vec2(dot(offset, probeLine), offset.x * probeLine.y - offset.y * probeLine.x);
    place /= max(dot(probeLine, probeLine), 1e-9);

    bool isNew = !(distance(uv, probeLastRead) < 1e-6);
    bool isAtStart = length(offset) < 1e-6;
    probeLastRead = uv;
    probeSeen.reads += int(isNew);
    probeSeen.repeats += int(!isNew);
    probeSeen.ofHeights += texelFetch(map, ivec2(0), 0) == texelFetch(heightTexture, ivec2(0), 0) ? 1 : -1;
    probeSeen.readsAtStart += int(isAtStart);
    if (isNew && !isAtStart) {
        if (probeSeen.places++ == 0) probeSeen.first = place.x;
        probeSeen.least = min(probeSeen.least, place.x);
        probeSeen.most = max(probeSeen.most, place.x);
        probeSeen.aside = max(probeSeen.aside, abs(place.y));
        if (length(offset) > length(probeSeen.reach)) probeSeen.reach = offset;
    }
    vec3 read = vec3(uv, probeHeight(uv, place.x));
    probeShow(read);
    return vec4(read.z, 0.0, 0.0, 1.0);
}
