struct probeLinear { bool isMade; vec2 uv, ray, result; };
probeLinear probeLinearCall = probeLinear(false, vec2(0.0), vec2(0.0), vec2(0.0));

vec2 linearSearch(vec2 uv, vec2 ray) {
    probeLinearCall = probeLinear(true, uv, ray, vec2(0.3, 0.7) + 0.2 * uv.yx + 0.1 * ray);
    return probeLinearCall.result;
}
