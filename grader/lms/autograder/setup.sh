#!/usr/bin/env bash
# Finds or installs a Python of 3.11 or newer, and leaves the system's python3 as it is.
# The grader and its libraries are in lib/, so no package is installed for them.
set -euo pipefail
here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
[ -d "$here/lib/grader" ] || here=${AUTOGRADER_ROOT:-/autograder}/source

if ! bash "$here/run_autograder" --python; then
    # Ubuntu 22.04's own python3.11 is a release candidate, so uv fetches a finished one.
    if ! python3 -m pip --version; then
        apt-get update
        DEBIAN_FRONTEND=noninteractive apt-get install -y python3-pip
    fi
    python3 -m pip install --target "$here/uv" uv
    UV_PYTHON_INSTALL_DIR="$here/python" "$here/uv/bin/uv" python install 3.12
fi

# A set that does not load should stop the build, not each student's run.
python=$(bash "$here/run_autograder" --python)
PYTHONPATH="$here/lib" "$python" -P -S -c '
import sys, grader.lms.autograder.run as run
print("Ready:", run.load_problem_set(sys.argv[1]).title.encode("ascii", "replace").decode())
' "$here/set"
