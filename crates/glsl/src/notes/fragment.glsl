// Hands over a page of one pixel's notes, through the fragment stage's outputs. The first output has the
// notes' headings and their count, and each of the others has one note's bits. kit's debugger/notes.rs
// reads them.

out uvec4 glappPage[1 + GLAPP_PER_PAGE];

// glapp moves the picture so that the pixel lands on a tiny target. This undoes that.
uniform vec4 glappShift;
#define gl_FragCoord (gl_FragCoord + glappShift)

// An output of the old kind cannot stand beside ours.
vec4 glappOldColor;
#define gl_FragColor glappOldColor

// This runs after the shader's own main(). The first two sites are kept for it.
void glappHandOver(vec4 shown, int shownSize) {
    if (shownSize > 0) glappKeep(0, false, 0, shownSize, 0, floatBitsToUint(shown));
    glappNote(1, false, glappUnlisted);

    glappPage[0] = uvec4(glappHeadings.xyz, glappNotes);
    for (int i = 0; i < GLAPP_PER_PAGE; i++) glappPage[1 + i] = glappKept[i];
}
