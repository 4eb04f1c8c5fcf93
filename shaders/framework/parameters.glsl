// The switches, and the other constants that differ from picture to picture. glapp writes other values in
// their place, and compiles each combination once. So a false `if` costs nothing.

// Each of these gets its flag and its checkbox from its comment. src/assignment/keys.rs gives the keys.
const bool textureOn = true;     // switch texture: colour texture
const bool normalOn = true;      // switch normal: normal map
const bool reliefWanted = true;  // switch relief
const bool shadowOn = false;     // switch shadow: self-shadow
const bool displaceOn = false;   // switch displace: displacement
const bool packedOn = false;     // switch packed: packed map
const bool exactOn = false;      // switch exact: exact relief
const bool shadowMapOn = false;  // switch shadow-map: shadow map
const bool ssaoOn = false;       // switch ssao: occlusion
const bool fogOn = false;        // switch fog
const bool wireframeOn = false;  // switch wireframe

// Those that an assignment.toml adds.
#include <constants>

// Displacement takes the place of relief, and the exact method takes the place of the two searches.
const bool reliefOn = reliefWanted && !displaceOn && !exactOn;
const bool exactReliefOn = reliefWanted && !displaceOn && exactOn;

// src/surface/parameters.rs declares these.
const int linearSteps = 10;
const int binarySteps = 5;
#define VIEW VIEW_COLOR

#define VIEW_COLOR 0
#define VIEW_POSITION 1
#define VIEW_UV 2
#define VIEW_HIT 3
#define VIEW_NORMAL 4
#define VIEW_TANGENT 5
#define VIEW_BITANGENT 6
#define VIEW_SHADOW 7
#define VIEW_STEPS 8
#define VIEW_ERROR 9

// src/scenes/terrain.rs sets these.
const bool onMesh = false;
const bool lampsOn = false;
const bool hasTwoChannelNormals = false;
const bool RAW_OUTPUT = false;
#define ON_MESH_FILE 0
#define HEIGHTS_REPEAT 1
#define READS_CORNERS 0
#define WRITES_DEPTH 0

// glapp makes this 1 while it reads out a clicked pixel.
#define FOR_READOUT 0
