// Comes between terrain.frag and the tasks that it calls, to take notes for a readout and to suit their
// directions to a mesh's uvs. Each call still runs the function that it names, and gets its result.

#include "fragment.glsl"

#if FOR_READOUT || ON_MESH_FILE
#define reliefRay(a, b, c) noteRay(reliefRay(overUvs(a), b, c))
#define linearSearch(a, b) endReadsBy(beginReadsBy(READER_LINEAR), linearSearch(a, b))
#define binarySearch(a, b, c) endReadsBy(beginReadsBy(READER_BINARY), binarySearch(a, b, c))
#define selfShadow(a, b, c, d) endReadsBy(beginReadsBy(READER_SHADOW), selfShadow(a, overUvs(b), c, d))
#endif
