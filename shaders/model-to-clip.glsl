// Task `model-to-clip`: take a point from model space, through view space, to clip space.
//
// positionModel  a point in model space
// viewFromModel  takes model space to view space
// clipFromView   takes view space to clip space
//
// Returns the clip coordinates. Do not divide by w: the GPU does that, after it has clipped.
vec4 modelToClip(vec3 positionModel, mat4 viewFromModel, mat4 clipFromView) {
    // BEGIN model-to-clip
    // w = 1 makes it a point, which the camera's position moves.
    vec4 positionView = viewFromModel * vec4(positionModel, 1.0);
    return clipFromView * positionView;
    // END model-to-clip
}
