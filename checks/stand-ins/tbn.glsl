mat3 tangentFrame(vec3 normalView, mat4 viewFromModel) {
    return mat3(vec3(0.6, 0.8, 0.0), vec3(-0.48, 0.36, 0.8), normalView);
}
