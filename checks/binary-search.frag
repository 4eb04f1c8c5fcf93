#version 330 core
// Rays that meet level ground inside the bracket, and then rays that meet a slope.

#include "reads.glsl"

float binarySearch(vec2 uv, vec2 ray, vec2 bracket);

const float probePieces = float(1 << binarySteps);
float probeCrossing, probeSlope;
vec2 probeNearest;  // how near a read has come to the crossing, and to 1 minus that

float probeHeight(vec2 uv, float along) {
    probeNearest = min(probeNearest, abs(along - vec2(probeCrossing, 1.0 - probeCrossing)));
    return 1.0 - probeCrossing + probeSlope * (along - probeCrossing);
}

vec3 probe() {
    vec2 uv = vec2(probeAny(1, 0.45, 0.55), probeAny(2, 0.45, 0.55));
    if (PROBE_OUTSIDE) uv += vec2(2.0, -1.0);
    vec2 ray = probeAny(3, 0.15, 0.35) * probeSlant(4);
    float width = PROBE_NARROW || PROBE_ENDS ? 0.1 : 0.4;
    float start = PROBE_NARROW ? probeAny(5, 0.0, 0.9) : probeAny(5, 0.2, 0.27) + (probeCoin(6) ? 0.0 : 0.13);
    if (PROBE_HEIGHT_AND_DEPTH) start = probeAny(5, 0.28, 0.32);
    if (PROBE_ENDS) start = probeCoin(6) ? 0.0 : 0.9;
    bool isCounted = PROBE_NO_MORE || PROBE_NO_MORE_WITH_OTHERS;
    probeSlope = PROBE_SLOPE || PROBE_OUTSIDE || PROBE_NARROW || isCounted ? probeAny(7, -0.6, 0.6) : 0.0;

    // The crossing lies in one of the last brackets: a third of the way in, or in another call two thirds.
    float share = probeAny(8, -0.04, 0.04) + (probeCoin(9) ? 0.25 : 0.75);
    if (PROBE_SLOPE || PROBE_NARROW) share = probeAny(8, 0.0, 0.999);
    float piece = floor(share * probePieces);

    float depth, earlier;
    probeTrail seenEarlier;
    bool isTwice = isCounted || PROBE_NOT_EXACT || PROBE_USES_HEIGHTS || PROBE_USES_BRACKET;
    bool readsDiffer = false;
    for (int call = PROBE_COMPARES ? -1 : isTwice ? 0 : 1; call < 2; call++) {
        earlier = depth;
        seenEarlier = probeSeen;
        vec2 bracket = start + vec2(0.0, width) + (PROBE_USES_BRACKET && call == 0 ? 0.1 : 0.0);
        probeCrossing = bracket.x + width * (piece + ((isCounted || PROBE_COMPARES) && call == 0 ? 0.67 : 0.33)) / probePieces;
        if (call == -1) probeCrossing = bracket.x + bracket.y - probeCrossing;  // in the other half
        if (PROBE_ENDS) probeCrossing = round(start);
        if (PROBE_USES_HEIGHTS) probeCrossing = call == 0 ? 1.05 : -0.05;
        if (PROBE_NOT_EXACT) probeExactResult = call == 0 ? 0.95 : 0.05;
        probeWatch(uv, ray);
        probeNearest = vec2(9.0);
        float trueDepth = probeCrossing;
        probeShow(uv); probeShow(ray); probeShow(bracket); probeShow(binarySteps); probeShow(trueDepth);
        float returned = binarySearch(uv, ray, bracket);
        probeShow(returned);
        depth = returned;
        if (call == 0) readsDiffer = probeDiffer(probeSeen, seenEarlier);
    }

    probeTrail seen = probeSeen;
    // These two are shares of the bracket.
    float first = (seen.first - start) / width, miss = abs(depth - probeCrossing) / width;
    bool goesNowhere = seen.places == 0, closesIn = probeNearest.x < 0.1 * width;
    bool isInside = seen.least > start - 0.002 && seen.most < start + width + 0.002;
    bool startsWell = probeSame(first, 0.0) || probeSame(first, 0.5) || probeSame(first, 1.0);
    if (PROBE_NOT_EXACT) return probeYes(!(abs(depth - earlier) > 0.0));
    if (PROBE_READS) return probeYes(seen.reads > 0);
    // A slip of scope ignores the heights too, but reads the bracket's middle in every turn.
    bool staysAtMiddle = probeSame(first, 0.5) && seen.repeats > 1;
    if (PROBE_USES_HEIGHTS) return probeYes(!(abs(depth - earlier) < 0.002) || probeDiffer(seen, seenEarlier) || staysAtMiddle);
    if (PROBE_LOOPS) return probeYes(probeTurns > 0 || seen.reads >= binarySteps);
    // If a search always reads the same places, it cannot tell two crossings in one last bracket apart.
    if (PROBE_COMPARES) return probeYes(readsDiffer || !(abs(depth - earlier) > 1e-4));
    if (PROBE_HEIGHT_MAP) return probeYes(seen.ofHeights >= 0);
    if (PROBE_LEAVES_ENTRY) return probeYes(!goesNowhere);
    if (PROBE_ON_THE_LINE) return probeYes(seen.aside < 0.01);
    if (PROBE_FORWARD) return probeYes(seen.first >= 0.0);
    if (PROBE_USES_BRACKET) return probeYes(goesNowhere || abs(seen.first - seenEarlier.first) > 0.001);
    if (PROBE_MIDDLE) return probeYes(startsWell);
    if (PROBE_MOVES) return probeYes(seen.places > 1);
    if (PROBE_INSIDE) return probeYes(isInside);
    // With the two mixed up, either the reads or the result go to 1 minus the crossing.
    bool isMirrored = seen.places > 1 && probeNearest.y < 0.1 * width || abs(1.0 - depth - probeCrossing) < 0.04;
    if (PROBE_HEIGHT_AND_DEPTH) return probeYes(closesIn || !isMirrored);
    if (PROBE_CLOSES_IN) return probeYes(closesIn);
    if (PROBE_RETURNS_IT) return probeYes(!closesIn || miss < 0.15);
    bool isFinished = seen.reads >= binarySteps && miss * probePieces < 0.8;
    if (PROBE_HALVES) return probeYes(isFinished || seen.reads + seen.repeats < binarySteps);
    if (PROBE_ENOUGH || PROBE_ENOUGH_WITH_OTHERS) return probeYes(isFinished);
    if (PROBE_FEW_READS) return probeYes(seen.reads <= 3 * binarySteps + 2);
    // Telling two crossings in one last bracket apart takes more halvings, or a fair last interpolation.
    bool isInterpolated = miss < 1e-4 && seen.reads <= binarySteps + 2;
    if (isCounted) return probeYes(abs(depth - earlier) < 1e-5 || isInterpolated);
    return probeNumber(depth);
}

#include "main.glsl"
#include "../shaders/binary-search.glsl"
