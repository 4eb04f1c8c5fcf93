// The exact method is not a way to do a task. A call to it gets an impossible result.

float firstContact(vec3 start, vec3 direction, float end, float finest) { return probeExactResult; }
float exactDepth(vec2 uv, vec2 ray) { return probeExactResult; }
float exactLight(vec2 uv, vec2 perRise) { return probeExactResult; }
vec3 exactHit(mat3 viewFromTangent) { return vec3(probeExactResult); }
vec3 trueHit(float depth, mat3 viewFromTangent) { return vec3(probeExactResult); }
float exactShadow(vec2 uv, vec3 lightView, mat3 viewFromTangent, vec2 uvPerDepth) { return probeExactResult; }
