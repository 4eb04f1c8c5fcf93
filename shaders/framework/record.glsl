// Counts the reads of the height map, for the `steps` view, and takes notes for a pixel's readout.
//
// A pixel has room for only three numbers, so glapp draws it again for each thing that it wants to
// know. src/render/readout/ asks, and readout.glsl answers.

uniform int readoutQuestion;
uniform int readoutRead;  // which read, or which printed number, to keep, from 0

// The function that made a read. `Reader` in src/render/readout/ has the same order.
#define READER_OTHER 0
#define READER_LINEAR 1
#define READER_BINARY 2
#define READER_SHADOW 3
#define READER_EXACT 4

int heightReads = 0;
vec3 keptRead = vec3(0.0);  // u, v and the height
int keptReader = READER_OTHER;
vec3 keptRay = vec3(0.0);   // z is 1 once there is a ray

void recordRead(vec2 uv, float height) {
#if FOR_READOUT
    if (heightReads == readoutRead) keptRead = vec3(uv, height);
#endif
    heightReads++;
}

int readsSoFar() {
    return heightReads;
}

// Notes that `reader` made the reads from number `first` on, and passes its result through.
vec2 noteReads(int reader, int first, vec2 result) {
#if FOR_READOUT
    bool hasKeptRead = first <= readoutRead && readoutRead < heightReads;
    if (hasKeptRead && keptReader == READER_OTHER) keptReader = reader;
#endif
    return result;
}

float noteReads(int reader, int first, float result) {
    return noteReads(reader, first, vec2(result)).x;
}

// Notes the eye's ray, and passes it through.
vec2 noteRay(vec2 ray) {
    keptRay = vec3(ray, 1.0);
    return ray;
}
