# Sourced by the scripts that try other drivers: names the tests that draw and check.

DRAWING_TESTS=(check:: debugging:: displacement:: errors:: exact:: frame:: judging:: legal_glsl::
    materials:: meshes:: one_verdict:: picture:: relief::)
