#version 330 core
// A hit on level ground, from which a ridge may run just over the light's ray, or just under it. The frame
// is the identity, except where it is what is tested.

#include "reads.glsl"

float selfShadow(vec2 uv, vec3 lightView, mat3 viewFromTangent, vec2 uvPerDepth);

const int probeOpen = 0, probeWall = 1, probeRidgeOver = 2, probeRidgeUnder = 3;
int probeGround;
float probeHit;  // the height there

// The line is the light's ray, so `along` is how far that has risen.
float probeHeight(vec2 uv, float along) {
    // A march that never moves reads the hit again and again. Those reads count as steps.
    bool isOfHit = distance(uv, probeStart) < 1e-6 && (probeSeen.readsAtStart == 1 || probeSeen.places > 0);
    if (PROBE_USES_HEIGHTS && !isOfHit) return probeGround == probeWall ? 1.05 : -0.05;
    float share = along / (1.0 - probeHit);
    // A pit, and then a wall. How deep the pit is makes no difference to a comparison.
    if (PROBE_COMPARES && share > 0.25) return share > 0.5 ? 1.05 : probeGround == probeWall ? -9.0 : -0.05;
    if (PROBE_COMPARES) return probeHit;
    if (probeGround == probeWall && distance(uv, probeStart) > 0.2 * length(probeLine)) return 0.9;
    if (probeGround == probeRidgeOver && share > 0.3 && share < 0.7) return probeHit + along + 0.07;
    if (probeGround == probeRidgeUnder) return clamp(probeHit + along - 0.012, probeHit, 1.0);
    return probeHit;
}

vec3 probe() {
    vec2 uv = vec2(probeAny(1, 0.45, 0.55), probeAny(2, 0.45, 0.55));
    if (PROBE_OUTSIDE) uv += vec2(2.0, -1.0);
    bool isUnder = PROBE_HORIZON || PROBE_HORIZON_IN_FRAME && probeCoin(3);
    bool isTwice = PROBE_NOT_EXACT || PROBE_READS || PROBE_USES_HEIGHTS || PROBE_COMPARES || PROBE_NOT_INVERTED
                || PROBE_MARCHES || PROBE_HEIGHT_AND_DEPTH || PROBE_DEPTH || PROBE_FRAME || PROBE_SLOPE;

    float lit, earlier;
    probeTrail seenEarlier;
    vec3 toLight;
    for (int call = isTwice ? 0 : 1; call < 2; call++) {
        earlier = lit;
        seenEarlier = probeSeen;
        // The first of two calls differs in one thing.
        bool isOther = call == 0;
        toLight = PROBE_LOW_LIGHT || PROBE_HORIZON_IN_FRAME ? probeLeaning(4, 0.06, 0.3) : probeLeaning(4, 0.5, 0.75);
        if (isUnder || isOther && (PROBE_READS || PROBE_MARCHES)) toLight = probeLeaning(4, -0.9, -0.02);
        if (isOther && PROBE_SLOPE) toLight = probeLeaning(4, 0.88, 0.92);
        probeHit = isOther && PROBE_HEIGHT_AND_DEPTH ? 0.8 : PROBE_TOP ? 1.0 : probeAny(5, 0.2, 0.35);
        if (PROBE_ENOUGH_STEPS || PROBE_FEW_STEPS || PROBE_STARTS_NEAR) probeHit = 0.0;

        probeGround = PROBE_WALL || isOther && (PROBE_NOT_INVERTED || PROBE_USES_HEIGHTS || PROBE_COMPARES) ? probeWall : probeOpen;
        if (PROBE_JUST_HIDDEN || PROBE_JUST_CLEAR || PROBE_LIGHT || PROBE_OUTSIDE || PROBE_ZERO_OR_ONE) {
            bool isHidden = PROBE_JUST_HIDDEN || !PROBE_JUST_CLEAR && probeCoin(6);
            probeGround = isHidden ? probeRidgeOver : probeRidgeUnder;
        }
        vec2 uvPerDepth = PROBE_LIGHT || isOther && PROBE_DEPTH ? vec2(0.15, 0.08) : vec2(0.2);
        mat3 viewFromTangent = PROBE_LIGHT || PROBE_HORIZON_IN_FRAME ? probeFrame() : mat3(1.0);
        // This one turns about N and tips a little, so that the light is over both horizons.
        if (isOther && PROBE_FRAME) viewFromTangent = mat3(0.6, 0.768, 0.224, -0.8, 0.576, 0.168, 0.0, -0.28, 0.96);

        vec3 lightView = viewFromTangent * toLight;
        if (PROBE_NOT_EXACT) probeExactResult = call == 0 ? 0.95 : 0.05;
        probeWatch(uv, uvPerDepth / toLight.z * toLight.xy);
        float heightOfHit = probeHit;
        probeShow(uv); probeShow(lightView); probeShow(viewFromTangent); probeShow(uvPerDepth); probeShow(heightOfHit);
        float returned = selfShadow(uv, lightView, viewFromTangent, uvPerDepth);
        probeShow(returned);
        lit = returned;
    }

    probeTrail seen = probeSeen;
    bool goesNowhere = seen.places == 0, looksOnlyAtHit = goesNowhere && seen.readsAtStart > 1;
    bool givesUp = goesNowhere && !looksOnlyAtHit;
    // A march that is cut short says nothing about how far it would have gone.
    bool isCutShort = goesNowhere || lit != 1.0 && seen.places < 3;
    if (PROBE_NOT_EXACT) return probeYes(!(abs(lit - earlier) > 0.0));
    if (PROBE_READS) return probeYes(looksOnlyAtHit || seen.places + seenEarlier.places > 0);
    if (PROBE_USES_HEIGHTS) return probeYes(!(abs(lit - earlier) < 0.01) || probeDiffer(seen, seenEarlier) || givesUp);
    if (PROBE_LOOPS) return probeYes(givesUp || probeTurns > 0 || seen.places >= 7);
    if (PROBE_COMPARES) return probeYes(!(abs(lit - earlier) > 0.01) || probeDiffer(seen, seenEarlier));
    if (PROBE_HEIGHT_MAP) return probeYes(seen.ofHeights >= 0);
    if (PROBE_NOT_INVERTED) return probeYes(lit != 0.0 || earlier != 1.0);
    if (PROBE_MARCHES) return probeYes(!givesUp);
    if (PROBE_LEAVES_THE_HIT) return probeYes(!looksOnlyAtHit || lit != 0.0);
    if (PROBE_HEIGHT_AND_DEPTH) return probeYes(lit == earlier);
    if (PROBE_MOVES) return probeYes(isCutShort && lit != 1.0 || seen.places > 1);
    if (PROBE_TOWARD_LIGHT) return probeYes(seen.least > -0.001);
    if (PROBE_DEPTH) return probeYes(distance(seenEarlier.reach, vec2(0.75, 0.4) * seen.reach) <= 0.05 * length(seen.reach));
    // A march that ends on a comparison may take one step more or less, as that rounds.
    bool goesAsFar = goesNowhere || abs(seenEarlier.most / seen.most - 1.0) < 0.16;
    if (PROBE_FRAME) return probeYes(goesAsFar && abs(seenEarlier.aside - seen.aside) <= 0.01 + 0.16 * seen.aside);
    if (PROBE_SLOPE) return probeYes(goesAsFar);
    if (PROBE_ON_THE_LINE) return probeYes(seen.aside < 0.01);
    if (PROBE_REACHES) return probeYes(isCutShort || probeHit + seen.most > 0.85);
    if (PROBE_NOT_TOO_FAR) return probeYes(seen.most < 1.2);
    if (PROBE_ZERO_OR_ONE) return probeYes(lit == 0.0 || lit == 1.0);
    // Of 8 steps the last needs no read, since nothing stands higher than the surface.
    if (PROBE_ENOUGH_STEPS) return probeYes(isCutShort || seen.places + int(seen.most < 0.97) >= 8);
    if (PROBE_STARTS_NEAR) return probeYes(goesNowhere || seen.least < 0.2);
    if (PROBE_FEW_STEPS) return probeYes(seen.places <= 65);
    return probeNumber(lit);
}

#include "main.glsl"
#include "../shaders/self-shadow.glsl"
