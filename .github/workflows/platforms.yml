name: platforms

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  build:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with: {global-json-file: global.json}
      - uses: actions/setup-node@v4
        with: {node-version: 20}
      - uses: actions/setup-python@v5
        with: {python-version: "3.12"}
      # It fetches the old glibc that the native core is linked against.
      - uses: mamba-org/setup-micromamba@v2
      - run: ./dev wheel --all
      - run: python -m pip install pytest pyelftools macholib pefile twine
      - run: python -m pytest tests/platforms/test_packages.py
      - run: python -m twine check --strict artifacts/wheel/*
      - uses: actions/upload-artifact@v4
        with:
          name: release
          path: |
            artifacts/wheel
            artifacts/archive

  test:
    needs: build
    strategy:
      fail-fast: false
      matrix:
        os: [macos-15, macos-15-intel, windows-2022, ubuntu-24.04, ubuntu-24.04-arm]
        python: ["3.10", "3.13"]
    runs-on: ${{ matrix.os }}
    defaults:
      run: {shell: bash}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: ${{ matrix.python }}
      - uses: actions/download-artifact@v4
        with: {name: release, path: artifacts}
      - run: python -m pip install --no-index --no-deps --find-links artifacts/wheel fluxoid
      - run: python -m pip install "fluxoid[test]"
      - run: python -m pytest python/tests
      # Linux on x86-64 would run these under emulators, which ./dev test does.
      - if: matrix.os != 'ubuntu-24.04'
        run: python -m pytest tests/platforms/test_answers.py tests/platforms/test_use.py

  old-linux:
    needs: build
    runs-on: ubuntu-24.04
    container: quay.io/pypa/manylinux_2_28_x86_64
    strategy:
      matrix:
        core: [native, portable]
    env:
      FLUXOID_CORE: ${{ matrix.core }}
      PYTHON: /opt/python/cp312-cp312/bin/python
    steps:
      - uses: actions/checkout@v4
      - uses: actions/download-artifact@v4
        with: {name: release, path: artifacts}
      - run: $PYTHON -m pip install --no-index --no-deps --find-links artifacts/wheel fluxoid
      - run: $PYTHON -m pip install "fluxoid[test]"
      - run: $PYTHON -m pytest python/tests

  from-source:
    strategy:
      fail-fast: false
      matrix:
        os: [macos-15, windows-2022, ubuntu-24.04]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with: {global-json-file: global.json}
      - uses: actions/setup-python@v5
        with: {python-version: "3.12"}
      - run: python -m pip install . pytest
      - run: python -m pytest python/tests/test_command.py python/tests/test_cores.py
