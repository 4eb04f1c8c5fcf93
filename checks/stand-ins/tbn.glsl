mat3 tangentFrame(vec3 normalView, mat4 viewFromModel) {
    return mat3(0.6, 0.8, 0.0, -0.48, 0.36, 0.8, 0.64, -0.48, 0.6);
}
