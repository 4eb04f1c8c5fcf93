// Declares the tasks that the framework itself calls. No framework file includes a task. Their
// bodies come from ../fragment-tasks.glsl in the fragment stage, and from terrain.tese in that one.

vec3 packedNormal(vec4 texel);
float packedHeight(vec4 texel);
vec2 reliefRay(vec3 rayView, mat3 viewFromTangent, vec2 uvPerDepth);

vec4 modelToClip(vec3 positionModel, mat4 viewFromModel, mat4 clipFromView);
vec3 lambert(vec3 albedo, vec3 normalView, vec3 toLight, vec3 lightColor);
vec3 unproject(vec3 fragCoord, vec2 pictureSize, mat4 viewFromClip);
vec3 distanceFog(vec3 color, vec3 fogColor, vec3 positionView, float reach);

mat3 vertexFrame(vec3 normalView, vec3 tangentView, float handedness);
vec3 rebuildZ(vec2 texel);
vec3 towardLamp(vec3 positionView, vec3 lampView);
vec3 lightFromLamp(vec3 positionView, vec3 lampView, vec3 lampColor);
float blinnPhong(vec3 normalView, vec3 toLight, vec3 toEye, float shininess);

vec3 biased(vec3 position, vec3 normal, vec3 toLight, float reach);
vec3 shadowCoord(vec3 position, mat4 lightClipFromWorld);
float shadowTest(sampler2D shadowMap, vec3 coord);
float pcf(sampler2D shadowMap, vec3 coord, int radius, float spacing);
float skyShare(vec2 uv, vec3 point, vec3 normal, float radius, vec2 radiusInUv);
