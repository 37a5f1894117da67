#!/usr/bin/env bats
# The first few of the random jobs that `make soak` runs by the thousand.
load helpers

@test "random jobs agree, from typed operands to the last column" {
    WINDING_FIRST=0 WINDING_CASES=$([ -n "${SANITIZED:-}" ] && echo 30 || echo 150) "$ROOT/tests/random/pipelines.py"
}
