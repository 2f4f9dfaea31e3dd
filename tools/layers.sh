#!/usr/bin/env bash
# Fails if the likelihood core breaks the layers that CONTRIBUTING.md shows.
set -euo pipefail
cd "$(dirname "$0")/../src/core/blockmodel"

status=0
forbid() {
  local why=$1 pattern=$2
  shift 2
  if grep -rnE --include='*.h' --include='*.cpp' "$pattern" "$@"; then
    echo "^ $why" >&2
    status=1
  fi
}
includes() { echo "#\s*include\s*[\"<]([^\">]*/)?($1)/"; }

forbid "An include points upwards." "$(includes 'search|rounds|graph')" model
forbid "An include points upwards." "$(includes 'search|rounds')" graph
forbid "An include points upwards." "$(includes search)" rounds
forbid "The search never sees a graph." "$(includes graph)|rounds/(shard|workspace)\.h" search
forbid "Only model/ asks which model this is." 'degree_correct|per_graph_density' search rounds graph
exit $status
