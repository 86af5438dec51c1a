#!/bin/sh
# usage: startme.sh HOST PORT [POSITION] [options of `pokerdojo connect`]. Set PYTHON to choose the interpreter.
here=$(CDPATH= cd -- "$(dirname -- "$0")" && pwd)
for python in "$PYTHON" "python@VERSION@" python3; do
  if [ -n "$python" ] && command -v "$python" >/dev/null; then
    exec "$python" -I -S "$here/start.py" "$@"
  fi
done
echo "This entry needs Python @VERSION@, and found none. Put it on the PATH, or name it in PYTHON." >&2
exit 1
