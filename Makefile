# `make demo` and `make test` do all their own set-up, in .venv.
PYTHON ?= python3
VENV ?= .venv
CROSS_CC ?= aarch64-linux-gnu-gcc
ARM_TESTS ?= tests/engine_c -m "not slow"
BIN := $(VENV)/bin
LAYERS := analysis bots cli dealer engine_c protocol runtime training

# An editable install links each file, so it is repeated when C changes or a folder gains or loses a file.
BUILD_INPUTS := pyproject.toml setup.py \
	$(shell find $(LAYERS) -name __pycache__ -prune -o \( -type d -o -path 'engine_c/src/*' \) -print)
EDITABLE := $(BIN)/python -m pip install --quiet --no-compile --disable-pip-version-check --config-settings editable_mode=strict
SANITIZERS := -fsanitize=address,undefined -fno-sanitize-recover=all
SANITIZED_TESTS ?= tests/engine_c/cards tests/engine_c/game tests/engine_c/test_hostile_arrays.py \
	tests/engine_c/play/test_python_policy.py tests/protocol tests/bots/loading/test_hostile_bot_files.py
# These count over very many cards, and reach no C code that the other tests miss.
TOO_SLOW_TO_SANITIZE := every_seven_card or table_of_preflop_wins or known_equities or ranges4 or train_sartre_take

# Without its bytecode, each of the tests' many processes would compile the package again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo install quick test lint sanitize arm cross clean

demo: install
	$(BIN)/pokerdojo match baker-ta hellmuth --hands 10000

install: $(VENV)/installed

quick: $(VENV)/developing
	$(BIN)/python -m pytest --quiet --numprocesses auto --dist worksteal -m "not slow" $(TESTS)

test: $(VENV)/developing
	$(BIN)/python -m pytest --quiet --numprocesses auto --dist worksteal $(TESTS)

lint: $(VENV)/developing
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# The C++ library is preloaded too, since the sanitizer must find its exceptions for OpenSpiel's sake.
sanitize: $(VENV)/developing
	rm -rf build/sanitized build/lib.* build/temp.*
	CFLAGS="$(SANITIZERS)" LDFLAGS="$(SANITIZERS)" \
		$(BIN)/python -m pip install --quiet --no-deps --no-build-isolation --target build/sanitized .
	rm -rf build/lib.* build/temp.*
	PYTHONPATH=$(CURDIR)/build/sanitized PYTHONMALLOC=malloc ASAN_OPTIONS=detect_leaks=0 POKERDOJO_SANITIZED=1 \
		LD_PRELOAD="$$($(CC) -print-file-name=libasan.so) $$($(CC) -print-file-name=libstdc++.so.6)" \
		$(BIN)/python -m pytest --quiet --numprocesses auto --dist worksteal --capture=sys $(SANITIZED_TESTS) \
		-k "not ($(TOO_SLOW_TO_SANITIZE))"

arm: $(VENV)/developing
	CROSS_CC=$(CROSS_CC) tests/platforms/arm.sh $(BIN)/python $(ARM_TESTS)

# This only compiles, so this machine's Python headers will do.
cross:
	mkdir -p build
	$(CROSS_CC) -std=c11 -O2 -Wall -Wextra -Werror -fPIC -shared -Iengine_c/src \
		-I"$$($(PYTHON) -c 'import sysconfig; print(sysconfig.get_path("include"))')" \
		$$(find engine_c/src -name '*.c') -lm -o build/cross-engine.so

clean:
	rm -rf build dist *.egg-info $(VENV)

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("pokerdojo needs Python 3.11: try make PYTHON=python3.11")'
	$(PYTHON) -m venv $(VENV)

$(VENV)/installed: $(BUILD_INPUTS) | $(BIN)/python
	$(EDITABLE) --editable .
	@touch $@

$(VENV)/developing: $(BUILD_INPUTS) | $(BIN)/python
	$(EDITABLE) --editable '.[test,lint]'
	@touch $(VENV)/installed $@
