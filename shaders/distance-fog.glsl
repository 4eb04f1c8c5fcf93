// Task `distance-fog`: fade a colour into the fog, by how far its point is from the eye.
//
// color         the surface's own colour
// fogColor      what is left when the fog has hidden it all
// positionView  the point, in view space
// reach         a distance that sets how thick the fog is
//
// With t = distance / reach, the share of `color` that gets through is e to the power -(t^1.5).
// The rest is `fogColor`.
vec3 distanceFog(vec3 color, vec3 fogColor, vec3 positionView, float reach) {
    // BEGIN distance-fog
    float thickness = length(positionView) / reach;
    float through = exp(-thickness * sqrt(thickness));
    return mix(fogColor, color, through);
    // END distance-fog
}
