struct probeBinary { bool isMade; vec2 uv, ray, bracket; float result; };
probeBinary probeBinaryCall = probeBinary(false, vec2(0.0), vec2(0.0), vec2(0.0), 0.0);

float binarySearch(vec2 uv, vec2 ray, vec2 bracket) {
    float result = 0.7 * bracket.x + 0.3 * bracket.y + 0.1 * (uv.y - ray.y);
    probeBinaryCall = probeBinary(true, uv, ray, bracket, result);
    return result;
}
