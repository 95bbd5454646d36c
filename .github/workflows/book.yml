# Tests every change and publishes main to the gh-pages branch. In the repository's settings,
# have Pages deploy from that branch; Colab opens the notebooks from it too.
# The weekly run tries the newest releases of every dependency, and publishes nothing.
name: book

on:
  push:
    branches: [main]
  pull_request:
  schedule:
    - cron: "17 5 * * 1"
  workflow_dispatch:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - name: Take the newest dependencies
        if: github.event_name == 'schedule'
        run: pip install uv && make requirements UPGRADE=--upgrade
      - run: bash .ci/run
      - uses: actions/upload-artifact@v4
        with:
          name: html
          path: _build/html

  publish:
    needs: test
    if: github.ref == 'refs/heads/main' && github.event_name != 'schedule'
    runs-on: ubuntu-latest
    concurrency: publish
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v4
      - uses: actions/download-artifact@v4
        with:
          name: html
          path: html
      - run: pipx run ghp-import --no-jekyll --no-history --push --force html
        env:
          GIT_COMMITTER_NAME: github-actions
          GIT_COMMITTER_EMAIL: github-actions@users.noreply.github.com
