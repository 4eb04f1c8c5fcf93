// Task `lat-long`: where a direction is in a panorama, a picture of the whole sky by latitude and longitude.
//
// direction  in world space, with Z up. It has any length but 0.
//
// Returns its uv. v goes evenly with the angle, from 0 straight down to 1 straight up. u is 0.5 toward +X.
// It grows evenly as you turn to your right, and goes from 0 to 1 in a whole turn. At a pole, any u will do.
vec2 latLong(vec3 direction) {
    // BEGIN lat-long
    float toTheLeft = atan(direction.y, direction.x);
    float overHorizon = atan(direction.z, length(direction.xy));
    return 0.5 + vec2(-toTheLeft / radians(360.0), overHorizon / radians(180.0));
    // END lat-long
}
