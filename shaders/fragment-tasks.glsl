// Brings in the tasks that the framework calls in the fragment stage. framework/tasks.glsl declares
// them. A file that is already included is not included again.

#include "pam.glsl"
#include "relief-ray.glsl"

#include "model-to-clip.glsl"
#include "lambert.glsl"
#include "unproject.glsl"
#include "distance-fog.glsl"

#include "vertex-frame.glsl"
#include "rebuild-z.glsl"
#include "point-light.glsl"

#include "shadow-bias.glsl"
#include "shadow-coord.glsl"
#include "shadow-test.glsl"
#include "pcf.glsl"
#include "ssao.glsl"
