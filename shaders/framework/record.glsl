// Counts the reads of the height map, for the `steps` view, and keeps one for the pixel probe.
//
// A pixel has room for only three numbers, so the probe draws it again for each thing that it
// wants to know. src/render/probe.rs asks, and probe.glsl answers.

uniform int probeQuestion;
uniform int probeRead;  // which read to keep, from 0

int heightReads = 0;
int readingTask = 0;    // which function is reading; calls.glsl sets it
vec3 keptRead = vec3(0.0);
int keptTask = 0;

void recordRead(vec2 uv, float height) {
#if PROBING
    if (heightReads == probeRead) {
        keptRead = vec3(uv, height);
        keptTask = readingTask;
    }
#endif
    heightReads++;
}
