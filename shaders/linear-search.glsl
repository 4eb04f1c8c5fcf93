// Task `linear-search`: the first of `linearSteps` equal steps in depth that takes the ray into
// the stones. The last step reaches depth 1.
//
// uv   where the ray enters, at depth 0
// ray  the change in uv from depth 0 to depth 1
//
// heightAt(uv) is 1 at the surface and 0 at the bottom, so the stones lie at depth 1 - height.
//
// Returns two depths: the step before, and the first step at or under the stones.
vec2 linearSearch(vec2 uv, vec2 ray) {
    // BEGIN linear-search
    float above = 0.0;
    for (int i = 1; i < linearSteps; i++) {
        float depth = float(i) / float(linearSteps);
        if (depth >= 1.0 - heightAt(uv + depth * ray)) {
            return vec2(above, depth);
        }
        above = depth;
    }
    // The last step needs no read: nothing lies deeper than 1.
    return vec2(above, 1.0);
    // END linear-search
}
