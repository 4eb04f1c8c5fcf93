// The exact method is not a way to do a task. A call to it gets an impossible depth.

float exactDepth(vec2 uv, vec2 ray) {
    return -1.0;
}
