// Comes between terrain.frag and the tasks that it calls, to take notes for a readout and to suit their
// directions to a mesh's uvs. Each call still runs the function that it names, and gets its result.

#include "fragment.glsl"

#if FOR_READOUT || ON_MESH_FILE
#define reliefRay(a, b, c) noteRay(reliefRay(overUvs(a), b, c))
#define linearSearch(a, b) noteReads(READER_LINEAR, readsSoFar(), linearSearch(a, b))
#define binarySearch(a, b, c) noteReads(READER_BINARY, readsSoFar(), binarySearch(a, b, c))
#define selfShadow(a, b, c, d) noteReads(READER_SHADOW, readsSoFar(), selfShadow(a, overUvs(b), c, d))
#endif
