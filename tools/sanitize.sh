#!/usr/bin/env bash
# Runs the property, input, reader and model tests under the address and undefined-behaviour
# sanitizers, and threaded fits under the thread sanitizer.
# Needs Linux, GCC and the tests' packages.
#   bash tools/sanitize.sh [address] [thread]
set -euo pipefail
cd "$(dirname "$0")/.."
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

build() {
  mkdir "$work/$1"
  printf 'CXX17FLAGS = -g1 -O1 -fno-omit-frame-pointer -D_GLIBCXX_ASSERTIONS %s\nLDFLAGS += %s\n' \
    "$2" "$2" >"$work/Makevars"
  MAKEFLAGS="-j$(nproc)" R_MAKEVARS_USER="$work/Makevars" \
    R CMD INSTALL --preclean --clean --no-test-load -l "$work/$1" . >"$work/log" 2>&1 ||
    { tail -40 "$work/log"; exit 1; }
}

# The runtime is preloaded into R itself and not into its wrapper script. libstdc++ comes with it
# so that the runtime can intercept exceptions, and fixed addresses suit its memory layout.
run() {
  local preload
  preload="$(g++ -print-file-name="$2") $(g++ -print-file-name=libstdc++.so)"
  R_LIBS="$work/$1:${R_LIBS:-}" R CMD setarch -R env LD_PRELOAD="$preload" \
    "$(R RHOME)/bin/exec/R" --no-echo --no-save -e 'Sys.unsetenv("LD_PRELOAD")' -e "$3"
}

address() {
  build address "-fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all"
  ASAN_OPTIONS=detect_leaks=0 run address libasan.so 'testthat::test_dir("tests/testthat", "properties|input|read|embedding|sbm-(bound|values|modes|nested$)|^track$|host-steps|posterior", package = "jointsbm", load_package = "installed", reporter = "check")'
}

thread() {
  build thread -fsanitize=thread
  TSAN_OPTIONS=halt_on_error=1 run thread libtsan.so 'source("tools/threaded-fits.R")'
}

if [ $# -eq 0 ]; then set -- address thread; fi
for part in "$@"; do
  case $part in
    address | thread) "$part" ;;
    *) echo "Unknown part: $part" >&2; exit 2 ;;
  esac
  echo "The $part sanitizer found nothing."
done
