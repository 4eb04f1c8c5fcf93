// Takes notes of what print() is given, for a clicked pixel's readout. None of this is in the program
// that draws the picture.

#include "record.glsl"

#if FOR_READOUT

int printedNumbers = 0;
// Of the number that is asked about: the two halves of its bits, and its type.
vec3 keptNumber = vec3(0.0);
// Of the print that starts with that number: its line, its columns and its rows.
vec3 keptPrint = vec3(0.0);

// Notes one number. A float has no room for all of an int, so it goes as bits.
ivec2 printBits(uint bits, int type) {
    if (printedNumbers == readoutRead) keptNumber = vec3(bits >> 16, bits & 0xffffu, type);
    printedNumbers++;
    return ivec2(1, 1);
}

// Each of these notes a value's numbers, and returns its columns and rows. The types are numbered
// as in src/render/readout/prints.rs.
ivec2 printEach(float x) { return printBits(floatBitsToUint(x), 0); }
ivec2 printEach(int x) { return printBits(uint(x), 1); }
ivec2 printEach(uint x) { return printBits(x, 2); }
ivec2 printEach(bool x) { return printBits(uint(x), 3); }

#define PRINT_VECTOR(type, rows) \
    ivec2 printEach(type x) { for (int i = 0; i < rows; i++) printEach(x[i]); return ivec2(1, rows); }
#define PRINT_MATRIX(type, columns, rows) \
    ivec2 printEach(type x) { for (int i = 0; i < columns; i++) printEach(x[i]); return ivec2(columns, rows); }

PRINT_VECTOR(vec2, 2)  PRINT_VECTOR(vec3, 3)  PRINT_VECTOR(vec4, 4)
PRINT_VECTOR(ivec2, 2) PRINT_VECTOR(ivec3, 3) PRINT_VECTOR(ivec4, 4)
PRINT_VECTOR(uvec2, 2) PRINT_VECTOR(uvec3, 3) PRINT_VECTOR(uvec4, 4)
PRINT_VECTOR(bvec2, 2) PRINT_VECTOR(bvec3, 3) PRINT_VECTOR(bvec4, 4)
PRINT_MATRIX(mat2, 2, 2)   PRINT_MATRIX(mat2x3, 2, 3) PRINT_MATRIX(mat2x4, 2, 4)
PRINT_MATRIX(mat3x2, 3, 2) PRINT_MATRIX(mat3, 3, 3)   PRINT_MATRIX(mat3x4, 3, 4)
PRINT_MATRIX(mat4x2, 4, 2) PRINT_MATRIX(mat4x3, 4, 3) PRINT_MATRIX(mat4, 4, 4)

// Notes the print that has just ended. A height that it read is not one of the pixel's own reads.
bool notePrint(int line, int readsBefore, ivec2 shape) {
    if (printedNumbers - shape.x * shape.y == readoutRead) keptPrint = vec3(line, shape);
    heightReads = readsBefore;
    return false;
}

// src/shader/print.rs turns each print(x) into this.
#define printAt(line, x) notePrint(line, readsSoFar(), printEach(x))

#endif
