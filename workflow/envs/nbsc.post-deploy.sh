#!/usr/bin/env bash
# Lets the environment import the very nbsc that planned the run, whose folder the Snakefile names.
set -euo pipefail
packages=$(python -c 'import sysconfig; print(sysconfig.get_path("purelib"))')
echo 'import os, sys; sys.path += filter(None, [os.environ.get("NBSC_PACKAGE_FOLDER")])' > "$packages/nbsc.pth"
