name: Check and publish

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  package:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: windows-latest, python: "3.13" }
          - { os: macos-latest, python: "3.13" }
          - { os: ubuntu-latest, python: "3.15" } # which has no pyamg
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ matrix.python }}
      # odfpy has no wheel, but is plain Python.
      - name: Install without compiling
        run: python -m pip install --only-binary ":all:" --no-binary odfpy --editable ".[test,teaching]"
      - name: Test the package
        run: python -m pytest

  check:
    runs-on: ubuntu-latest
    timeout-minutes: 90
    permissions:
      contents: read
      pages: read
    outputs:
      site: ${{ steps.pages.outputs.base_url }}
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - uses: actions/setup-node@v6
        with:
          node-version: "22"
      - name: Lint, test, and build the PDFs, the slides and the site
        run: bash .ci/run
      # This step fails while Pages is off. There is then no address, and nothing is published.
      - name: Ask where the site will be
        id: pages
        if: github.ref == 'refs/heads/main'
        continue-on-error: true
        uses: actions/configure-pages@v6
      - name: Say why nothing is published
        if: steps.pages.outcome == 'failure'
        run: echo "::notice::Pages gave no address, so the site is not published. See book/publishing.md."
      - name: Render the site for that address
        if: steps.pages.outcome == 'success'
        run: rm -rf _build && make preview
        env:
          TROPHICLAB_SITE: ${{ steps.pages.outputs.base_url }}
      - if: steps.pages.outcome == 'success'
        uses: actions/upload-pages-artifact@v5
        with:
          path: _build/html

  publish:
    needs: check
    if: needs.check.outputs.site != ''
    runs-on: ubuntu-latest
    timeout-minutes: 15
    concurrency: pages
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v5
