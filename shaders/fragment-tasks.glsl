// Brings in the tasks that the framework calls in the fragment stage. framework/tasks.glsl declares
// them. A file that is already included is not included again.

#include "pam.glsl"
#include "relief-ray.glsl"
