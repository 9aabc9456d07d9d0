name: Test

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, windows-latest, macos-latest]
        python: ["3.11", "3.14"]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ matrix.python }}
          cache: pip
      # Windows and macOS go without Pango, as a new laptop does, so their PDFs come from the browser.
      - if: runner.os == 'Linux'
        run: |
          sudo apt-get update
          xargs sudo apt-get install --yes --no-install-recommends libharfbuzz-subset0 libreoffice-calc < packages.txt
      - run: python -m pip install -r requirements.txt -e ".[dev]"
      - run: python -m ruff check .
      - if: runner.os == 'Linux'
        run: python -m mypy
      - run: python -m pytest -n 2 --dist worksteal
