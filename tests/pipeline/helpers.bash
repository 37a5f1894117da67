# Shared by the pipeline tests. BUILD is the build directory under test.
bats_require_minimum_version 1.5.0

setup() {
    ROOT=$(cd "$BATS_TEST_DIRNAME/../.." && pwd)
    BUILD=${BUILD:-$ROOT/build}
    PATH=$BUILD/bin:$PATH
    set -o pipefail
    cd "$BATS_TEST_TMPDIR" || return
}

solve() { singularities "$@" | contours | apm | polish; }

# The named columns of each row, without the header, separated by spaces.
pick() {
    python3 -c 'import csv, sys
for row in csv.DictReader(open(0, errors="surrogateescape", newline="")): print(*(row[c] for c in sys.argv[1:]))' "$@"
}

# near GOT WANT TOLERANCE, with the tolerance relative
near() {
    awk -v a="$1" -v b="$2" -v t="$3" 'BEGIN { exit !(a != "" && (a - b) ^ 2 <= (t * b) ^ 2) }' ||
        { echo "$1 is not $2" && false; }
}

same() { [ "$1" = "$2" ] || { printf 'got:\n%s\nwanted:\n%s\n' "$1" "$2" && false; }; }

# fails STATUS TEXT COMMAND: the shell command ends with this status, and its messages hold this text.
fails() {
    local status=0 message
    message=$(timeout 20 bash -o pipefail -c "$3" 2>&1 >/dev/null) || status=$?
    [[ $status == "$1" && $message == *"$2"* ]] || { echo "$3: status $status: $message" && false; }
}

plain_build_only() { [ -z "${SANITIZED:-}" ] || skip "not under the sanitizers"; }
