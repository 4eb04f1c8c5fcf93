// Counts the reads of the height map, for the `steps` view, and traces them for a pixel's readout.
// traceAs(name, x) does nothing in a picture. In a readout it hands x to src/surface/readout.rs.

// The function that is reading. `Reader` in that file has the same order.
#define READER_NONE -1
#define READER_OTHER 0
#define READER_LINEAR 1
#define READER_BINARY 2
#define READER_SHADOW 3
#define READER_EXACT 4

int heightReads = 0;
int heightReader = READER_OTHER;

void recordRead(vec2 uv, float height) {
#if FOR_READOUT
    if (heightReads < 300 && heightReader != READER_NONE) traceAs(read, vec4(uv, height, heightReader));
#endif
    heightReads++;
}

// Says who reads from now on, and returns who did before.
int beginReadsBy(int reader) {
    int before = heightReader;
    heightReader = reader;
    return before;
}

// Gives the reads back to who had them `before`, and passes a result through.
vec2 endReadsBy(int before, vec2 result) {
    heightReader = before;
    return result;
}

float endReadsBy(int before, float result) {
    heightReader = before;
    return result;
}

// Traces the eye's ray, and passes it through.
vec2 noteRay(vec2 ray) {
    traceAs(ray, ray);
    return ray;
}
