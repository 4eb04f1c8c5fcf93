// Task `point-light`: a lamp at one point, and the highlight that a light makes. All positions and
// directions are in view space.

// Returns the unit direction from a point of the surface toward the lamp.
vec3 towardLamp(vec3 positionView, vec3 lampView) {
    // BEGIN point-light
    return normalize(lampView - positionView);
    // END point-light
}

// Returns the light that arrives at that point. `lampColor` is what arrives one unit from the lamp,
// and it falls off with the square of the distance.
vec3 lightFromLamp(vec3 positionView, vec3 lampView, vec3 lampColor) {
    // BEGIN point-light
    vec3 apart = lampView - positionView;
    return lampColor / dot(apart, apart);
    // END point-light
}

// Returns Blinn's highlight, 0..1: the cosine between the normal and the direction halfway between
// the light and the eye, to the power `shininess`. A negative cosine gives 0. The three vectors have
// unit length.
float blinnPhong(vec3 normalView, vec3 toLight, vec3 toEye, float shininess) {
    // BEGIN point-light
    vec3 halfway = normalize(toLight + toEye);
    return pow(max(dot(normalView, halfway), 0.0), shininess);
    // END point-light
}
