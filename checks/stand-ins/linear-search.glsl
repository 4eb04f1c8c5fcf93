vec2 linearSearch(vec2 uv, vec2 ray) {
    return vec2(0.3, 0.8) + 0.4 * uv.yx + 0.3 * ray;
}
