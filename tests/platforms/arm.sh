#!/usr/bin/env bash
# Builds the engine for 64-bit ARM, runs its tests under QEMU, and checks that it gives the answers that this machine does.
# It needs Debian's gcc-aarch64-linux-gnu and qemu-user. Debian's ARM Python is unpacked in build/arm, not installed.
# Usage, from the project's root: tests/platforms/arm.sh PYTHON [PYTEST ARGUMENTS...]
set -euo pipefail
python=$1
shift
compiler=${CROSS_CC:-aarch64-linux-gnu-gcc}
work=$PWD/build/arm
root=$work/root
package=$work/package/pokerdojo

for program in "$compiler" qemu-aarch64 apt-get dpkg-deb; do
  command -v "$program" >/dev/null || { echo "$program is missing: apt-get install gcc-aarch64-linux-gnu qemu-user" >&2; exit 1; }
done

unpack_python() {
  mkdir -p "$work"/apt/{lists,archives}/partial "$root"
  touch "$work/apt/status"
  local apt=(apt-get -qq -o "Dir::State=$work/apt" -o "Dir::State::status=$work/apt/status" -o "Dir::Cache=$work/apt"
    -o APT::Architecture=arm64 -o APT::Architectures=arm64 -o APT::Sandbox::User="$(id -un)" -o Debug::NoLocking=1
    -o "Dir::Cache::archives=$work/apt/archives" -o "APT::Update::Post-Invoke::=true")
  "${apt[@]}" update
  "${apt[@]}" install --download-only --yes --no-install-recommends python3 libpython3-dev libstdc++6 >/dev/null
  for file in "$work"/apt/archives/*.deb; do dpkg-deb --extract "$file" "$root"; done
}

if [ ! -e "$work/ready" ]; then
  unpack_python
  version=$(readlink "$root/usr/bin/python3")
  "$python" -m pip install --quiet --disable-pip-version-check --no-compile --upgrade --target "$work/libraries" \
    --python-version "${version#python}" --only-binary :all: --platform manylinux2014_aarch64 --platform manylinux_2_28_aarch64 \
    cffi cloudpickle hypothesis jinja2 numpy open-spiel phevaluator pytest rich scipy typer
  touch "$work/ready"
fi

# The script stands in for the interpreter, so that a test which starts sys.executable gets the emulated one.
cat >"$work/python" <<END
#!/bin/sh
PYTHONHOME="$root/usr" PYTHONPATH="$work/package:$work/libraries" PYTHONPYCACHEPREFIX="$work/bytecode" \\
  exec qemu-aarch64 -cpu cortex-a72 -L "$root" -0 "\$0" "$root/usr/bin/python3" "\$@"
END
chmod +x "$work/python"

mkdir -p "$package" "$work/objects"
for layer in */py.typed; do rm -rf "${package:?}/${layer%/*}" && cp -r "${layer%/*}" "$package"; done
flags=$("$python" - "$work" <<'END'
import contextlib, importlib.metadata, pathlib, runpy, sys

work, build = pathlib.Path(sys.argv[1]), runpy.run_path("engine_c/src/build.py")
with contextlib.redirect_stdout(sys.stderr):
    build["builder"].emit_c_code(str(work / "_engine.c"))
(work / "package/pokerdojo.dist-info").mkdir(exist_ok=True)
(work / "package/pokerdojo.dist-info/METADATA").write_text(f"Name: pokerdojo\nVersion: {importlib.metadata.version('pokerdojo')}\n")
print(*build["FLAGS"])
END
)
headers=("$root"/usr/include/python3.*)
export compile="$compiler $flags -fwrapv -fPIC -Wall -Wextra -Werror -Iengine_c/src -I${headers[0]} -idirafter $root/usr/include"
rm -f "$work"/objects/*.o
{ echo build/arm/_engine.c; find engine_c/src -name '*.c'; } |
  xargs -P "$(nproc)" -I{} sh -c '$compile -c "$1" -o "build/arm/objects/$(echo "$1" | tr / _).o"' _ {}
"$compiler" -shared "$work"/objects/*.o -lm -o "$package/engine_c/_engine.abi3.so"

"$python" tests/platforms/answers.py >"$work/here.txt"
"$work/python" tests/platforms/answers.py >"$work/arm.txt"
diff "$work/here.txt" "$work/arm.txt"
echo "ARM gives the same bits as this machine in all $(wc -l <"$work/arm.txt") parts."
"$work/python" -m pytest --quiet -p no:cacheprovider "$@"
