// Hands over a page of one vertex's notes. This ends each stage that comes before the fragment stage.
// A stage writes its own page, or else passes on an earlier stage's. The last one's outputs are captured,
// and kit's debugger/vertices.rs reads them.
//
// A page has five parts: the notes' headings and their count, the bits of three notes, and whose it is.

uniform int glappStage;   // whose page is wanted: 0 for vertex, 1 for control, and 2 for evaluation
uniform int glappCorner;  // from which corner of the patch, if it is an earlier stage's

#if GLAPP_STAGE > 0
in GlappPage { uvec4 parts[5]; } glappIn[];
#endif

#if GLAPP_IS_LAST
out vec4 glappPosition;
flat out uvec4 glappCaptured[5];
#define GLAPP_OUT glappCaptured
#elif GLAPP_STAGE == 0
out GlappPage { uvec4 parts[5]; } glappOut;
#define GLAPP_OUT glappOut.parts
#else
out GlappPage { uvec4 parts[5]; } glappOut[];
#define GLAPP_OUT glappOut[gl_InvocationID].parts
#endif

void glappHandOver() {
    // The next stage puts the number of the patch's corners in the place of the 0.
#if GLAPP_STAGE == 0
    uvec4 whose = uvec4(gl_VertexID, gl_InstanceID, 0, glappUnlisted);
#elif GLAPP_STAGE == 1
    uvec4 whose = uvec4(gl_InvocationID, 0, 0, glappUnlisted);
#else
    uvec4 whose = uvec4(floatBitsToUint(gl_TessCoord), glappUnlisted);
#endif
    uvec4 headings = uvec4(glappHeadings.xyz, glappNotes);
    uvec4 parts[5] = uvec4[5](headings, glappKept[0], glappKept[1], glappKept[2], whose);

#if GLAPP_STAGE > 0
    if (glappStage < GLAPP_STAGE) {
        int corner = min(glappCorner, gl_PatchVerticesIn - 1);
        for (int i = 0; i < 5; i++) parts[i] = glappIn[corner].parts[i];
        if (parts[4].z == 0u) parts[4].z = uint(gl_PatchVerticesIn);
    }
#endif
    for (int i = 0; i < 5; i++) GLAPP_OUT[i] = parts[i];
}
