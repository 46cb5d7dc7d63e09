#!/usr/bin/env bash
# Lints and tests the Python package, as a debug wheel. It is installed into the environment of
# `python3`, which must have alma-python/tests/requirements.txt.
set -euo pipefail
cd "$(dirname "$0")/../.."
export MYPY_CACHE_DIR=target/mypy

cargo clippy --quiet --locked -p alma-python --features python -- -D warnings
ruff check alma-python docs
ruff format --check alma-python docs/*.ipynb
mypy --strict alma-python/python

cargo build --quiet --locked -p alma-plugin-example-mq
rm -rf target/wheels
# PyO3 changes the features of the dependencies, so this compiles the core again, and cheaply.
maturin build --quiet --locked --profile dev --out target/wheels \
  --config profile.dev.opt-level=0 --config profile.dev.package.alma-core.opt-level=1
python3 -m pip install --quiet --force-reinstall --no-deps target/wheels/alma_m2ma-*.whl
python3 -m mypy.stubtest alma._native
mypy --strict --ignore-missing-imports --allow-untyped-calls alma-python/tests
python3 -m pytest --quiet
