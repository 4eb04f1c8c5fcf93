// Task `binary-search`: close in on the hit by halving the bracket `binarySteps` times.
//
// uv       where the ray enters, at depth 0
// ray      the change in uv from depth 0 to depth 1
// bracket  two depths: at x the ray is above the stones, and at y it is at or under them
//
// Returns the depth of the hit: the middle or either end of the last bracket.
float binarySearch(vec2 uv, vec2 ray, vec2 bracket) {
    // BEGIN binary-search
    float above = bracket.x;
    float under = bracket.y;
    for (int i = 0; i < binarySteps; i++) {
        float middle = 0.5 * (above + under);
        if (middle >= 1.0 - heightAt(uv + middle * ray)) {
            under = middle;
        } else {
            above = middle;
        }
    }
    return 0.5 * (above + under);
    // END binary-search
}
