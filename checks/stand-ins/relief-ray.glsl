vec2 reliefRay(vec3 rayView, mat3 viewFromTangent, vec2 uvPerDepth) {
    return 0.2 * rayView.zx + 0.3 * viewFromTangent[1].xy - uvPerDepth.yx * vec2(1.0, -1.0);
}
