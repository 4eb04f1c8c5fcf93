float binarySearch(vec2 uv, vec2 ray, vec2 bracket) {
    return 0.7 * bracket.x + 0.3 * bracket.y + 0.4 * (uv.y - ray.y);
}
