#version 330 core
// Rays over level ground, where the result does not depend on the path of the reads, and the path does
// not depend on the result. Then rays that meet pillars, and rays over hills.

#include "reads.glsl"

vec2 linearSearch(vec2 uv, vec2 ray);

const float probeSteps = float(linearSteps);
float probeLevel;   // the ground's height, where it is level
vec2 probePillars;  // how far along the ray two thin pillars stand
bool probeIsCliff;  // whether the ground is a pit, and then a cliff
float probeCliff;   // the number of the first step that is in that cliff

float probeHeight(vec2 uv, float along) {
    if (PROBE_HILLS) return 0.5 + 0.45 * sin(14.0 * along + probeAny(1, 0.0, 6.3));
    if (probeIsCliff) return along * probeSteps < probeCliff - 0.5 ? -9.0 : 1.05;
    vec2 apart = abs(along - probePillars) * probeSteps;
    return min(apart.x, apart.y) < 0.3 ? 0.99 : probeLevel;
}

// Returns a height that the ray passes about halfway through a step.
float probeLevelInStep(float number) {
    return 1.0 - (number - probeAny(2, 0.3, 0.7)) / probeSteps;
}

vec3 probe() {
    vec2 uv = vec2(probeAny(3, 0.45, 0.55), probeAny(4, 0.45, 0.55));
    if (PROBE_OUTSIDE) uv += vec2(2.0, -1.0);
    vec2 ray = PROBE_STRAIGHT_DOWN ? vec2(0.0) : probeAny(5, 0.15, 0.35) * probeSlant(6);
    float early = floor(probeAny(7, 0.21, 0.49) * probeSteps), late = probeSteps - early;
    bool hasPillar = PROBE_PILLAR || PROBE_OUTSIDE;
    float hit = probeCoin(8) ? early : late;
    if (PROBE_FIRST_STEP) hit = 1.0;
    if (PROBE_OTHER_STEPS) hit = floor(probeAny(7, 1.0, probeSteps + 0.99));
    if (PROBE_LAST_STEP || hasPillar || PROBE_TWO_PILLARS) hit = probeSteps;
    probePillars = hasPillar ? vec2(early) : PROBE_TWO_PILLARS ? vec2(early, late) : vec2(-99.0);
    probePillars /= probeSteps;

    // The first properties compare high ground with low. One of the two takes even a wrong search far.
    bool isTwice = PROBE_NOT_EXACT || PROBE_READS || PROBE_USES_HEIGHTS || PROBE_TAKES_STEPS || PROBE_COMPARES
                || PROBE_SINKS || PROBE_GOES_ON || PROBE_STOPS || PROBE_HEIGHT_AND_DEPTH
                || PROBE_MOVES || PROBE_ON_THE_LINE || PROBE_FORWARD || PROBE_WITHIN_THE_RAY || PROBE_FEW_READS;
    vec2 depths, overHigh;
    probeTrail seen, seenOverHigh;  // the first is from whichever call went farther
    int turnsOverHigh;
    for (int call = isTwice ? 0 : 1; call < 2; call++) {
        probeLevel = probeLevelInStep(!isTwice ? hit : call == 0 && !PROBE_NOT_EXACT ? early : late);
        if (PROBE_TOP || PROBE_BOTTOM) probeLevel = float(PROBE_TOP);
        if (PROBE_USES_HEIGHTS) probeLevel = call == 0 ? 1.05 : -0.05;
        // These two grounds are met at the same step.
        if (PROBE_COMPARES) probeLevel = probeLevelInStep(early);
        probeIsCliff = PROBE_COMPARES && call == 1;
        probeCliff = early;
        if (PROBE_NOT_EXACT) probeExactResult = call == 0 ? 0.95 : 0.05;
        probeWatch(uv, ray);
        float heightAtEntry = probeHeight(uv, 0.0);
        probeShow(uv); probeShow(ray); probeShow(linearSteps); probeShow(heightAtEntry);
        vec2 returned = linearSearch(uv, ray);
        probeShow(returned);
        if (call == 0) overHigh = returned, seenOverHigh = probeSeen, turnsOverHigh = probeTurns;
        if (call == 0 || !isTwice || probeSeen.places > seen.places) seen = probeSeen;
        depths = returned;
    }

    float deeper = max(depths.x, depths.y), change = deeper - max(overHigh.x, overHigh.y);
    bool isFixed = abs(change) < 0.01;
    if (PROBE_NOT_EXACT) return probeYes(!(distance(depths, overHigh) > 0.0));
    if (PROBE_READS) return probeYes(seen.reads > 0);
    // A stray semicolon or a missing break can hide the heights too, but those really take steps.
    bool tookFirstStep = deeper < 0.25 && probeSame(seen.first, deeper) && seen.places > 0;
    bool tookEveryStep = seen.places >= linearSteps - 1 && abs(depths.y - depths.x) < 0.25 && deeper > 0.85;
    bool tookSteps = seen.aside < 0.01 && (tookFirstStep || tookEveryStep);
    bool isSame = distance(depths, overHigh) < 0.01, readsDiffer = probeDiffer(probeSeen, seenOverHigh);
    if (PROBE_USES_HEIGHTS) return probeYes(!isSame || readsDiffer || tookSteps);
    // Even a wrong search either stops sooner over one of the grounds, or takes all of its steps.
    bool stopsSooner = probeTurns != turnsOverHigh || readsDiffer && (probeTurns > 0 || seen.reads > 3);
    if (PROBE_TAKES_STEPS) return probeYes(isSame || stopsSooner || max(probeTurns, seen.reads) >= linearSteps - 1);
    // One that reads the whole ray, and is right over level ground, must find the cliff there too.
    bool readsWholeRay = seen.places >= linearSteps - 1 && seen.aside < 0.01 && seen.least > -0.01 && seen.most < 1.15;
    bool findsLevel = abs(max(overHigh.x, overHigh.y) * probeSteps - early) < 1.2;
    if (PROBE_COMPARES) return probeYes(stopsSooner || !readsWholeRay || !findsLevel || abs(change) * probeSteps < 1.2);
    if (PROBE_HEIGHT_MAP) return probeYes(seen.ofHeights >= 0);
    if (PROBE_SINKS) return probeYes(!isFixed || seen.readsAtStart < 3);
    if (PROBE_GOES_ON) return probeYes(!isFixed || deeper > 0.5);
    if (PROBE_STOPS) return probeYes(!isFixed || deeper <= 0.5);
    if (PROBE_HEIGHT_AND_DEPTH) return probeYes(change > -0.01);
    if (PROBE_MOVES) return probeYes(seen.places > 1 || isFixed && seen.readsAtStart < 3);
    if (PROBE_ON_THE_LINE) return probeYes(seen.aside < 0.01);
    if (PROBE_FORWARD) return probeYes(seen.least > -0.01);
    if (PROBE_WITHIN_THE_RAY) return probeYes(seen.most < 1.15);
    if (PROBE_FEW_READS) return probeYes(seen.reads <= 2 * linearSteps + 2);
    if (PROBE_IN_RANGE) return probeYes(deeper < 1.15);
    if (PROBE_ORDER) return probeYes(depths.x <= depths.y);

    vec2 inSteps = vec2(min(depths.x, depths.y), deeper) * probeSteps;
    float lateness = round(inSteps.y) - hit;
    if (PROBE_STEP_SIZE) return probeYes(abs(inSteps.y - round(inSteps.y)) < 0.02);
    if (PROBE_WIDTH) return probeNumber(inSteps.y - inSteps.x);
    if (PROBE_NOT_LATE) return probeYes(lateness != 1.0);
    if (PROBE_NOT_EARLY) return probeYes(lateness != -1.0);
    // At height 1 the ray touches where it enters, so the second depth may be 0.
    if (PROBE_TOP && probeSame(depths, vec2(0.0))) depths.y = 1.0 / probeSteps;
    if (PROBE_OTHER_STEPS) return vec3(inSteps / probeSteps, 0.0);
    return vec3(depths, 0.0);
}

#include "main.glsl"
#include "../shaders/linear-search.glsl"
