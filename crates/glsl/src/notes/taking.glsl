// Takes notes of what print() and traceAs() are given, for one clicked pixel. None of this is in the
// program that draws the picture.
//
// A note is a number, a vector, or one column of a matrix. A stage's outputs have room for only a few,
// so glapp makes the draw again for each page of them. fragment.glsl and vertex.glsl hand a page over.

uniform int glappFirstNote;  // the first that this page is to have, from 0

uvec4 glappHeadings = uvec4(0u);
uvec4 glappKept[3] = uvec4[3](uvec4(0u), uvec4(0u), uvec4(0u));
int glappNotes = 0;
int glappPrinted = 0;
int glappUnlisted = 0;
int glappOpenPrints = 0;

// This runs before a print's argument. What that traces is not the pixel's own work, so it is left out.
bool glappBeginPrint() {
    glappOpenPrints++;
    return true;
}

// `type` is 0 for floats, 1 for ints, 2 for uints and 3 for bools.
void glappKeep(int site, bool isPrint, int column, int rows, int type, uvec4 bits) {
    if (isPrint && column == 0) glappOpenPrints--;
    bool isTooLate = isPrint && glappPrinted >= glappMostPrinted;
    if (isTooLate) glappUnlisted += rows;
    if (isPrint) glappPrinted += rows;
    bool isLeftOut = isTooLate || !isPrint && glappOpenPrints > 0;

    int place = isLeftOut ? -1 : glappNotes++ - glappFirstNote;
    uint heading = uint(site * 64 + column * 16 + (rows - 1) * 4 + type);
    if (place == 0) { glappHeadings.x = heading; glappKept[0] = bits; }
    if (place == 1) { glappHeadings.y = heading; glappKept[1] = bits; }
    if (place == 2) { glappHeadings.z = heading; glappKept[2] = bits; }
    GLAPP_AFTER_NOTE
}

// GLSL has no generic functions, so these write one for each type.
#define GLAPP_NOTE(T, rows, type, bits) \
    bool glappNote(int site, bool isPrint, T x) { glappKeep(site, isPrint, 0, rows, type, bits); return false; }
#define GLAPP_NOTE_SIZES(T1, T2, T3, T4, type, toBits) \
    GLAPP_NOTE(T1, 1, type, toBits(T4(x))) GLAPP_NOTE(T2, 2, type, toBits(x.xyxy)) \
    GLAPP_NOTE(T3, 3, type, toBits(x.xyzz)) GLAPP_NOTE(T4, 4, type, toBits(x))
#define GLAPP_NOTE_MATRIX(T, columns, rows) \
    bool glappNote(int site, bool isPrint, T x) { \
        for (int i = 0; i < columns; i++) glappKeep(site, isPrint, i, rows, 0, floatBitsToUint(mat4(x)[i])); \
        return false; \
    }

GLAPP_NOTE_SIZES(float, vec2, vec3, vec4, 0, floatBitsToUint)
GLAPP_NOTE_SIZES(int, ivec2, ivec3, ivec4, 1, uvec4)
GLAPP_NOTE_SIZES(uint, uvec2, uvec3, uvec4, 2, uvec4)
GLAPP_NOTE_SIZES(bool, bvec2, bvec3, bvec4, 3, uvec4)
GLAPP_NOTE_MATRIX(mat2, 2, 2)   GLAPP_NOTE_MATRIX(mat2x3, 2, 3) GLAPP_NOTE_MATRIX(mat2x4, 2, 4)
GLAPP_NOTE_MATRIX(mat3x2, 3, 2) GLAPP_NOTE_MATRIX(mat3, 3, 3)   GLAPP_NOTE_MATRIX(mat3x4, 3, 4)
GLAPP_NOTE_MATRIX(mat4x2, 4, 2) GLAPP_NOTE_MATRIX(mat4x3, 4, 3) GLAPP_NOTE_MATRIX(mat4, 4, 4)
