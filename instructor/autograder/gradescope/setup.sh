#!/usr/bin/env bash
# Gradescope runs this once, with the network, when it builds the image.
set -e
bash /autograder/source/build.sh /opt/glapp
