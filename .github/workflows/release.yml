# Builds and tests the addons on every platform. A tag also publishes them, and then the main package.
name: Release

on:
  push:
    tags: ['v*']
  workflow_dispatch:

permissions:
  contents: read

jobs:
  native:
    strategy:
      fail-fast: false
      matrix:
        include:
          # The oldest images, since an addon needs the glibc that it was built against.
          - { platform: linux-x64-gnu, runner: ubuntu-22.04 }
          - { platform: linux-arm64-gnu, runner: ubuntu-22.04-arm }
          - { platform: linux-x64-musl, runner: ubuntu-24.04, alpine: true }
          - { platform: linux-arm64-musl, runner: ubuntu-24.04-arm, alpine: true }
          - { platform: darwin-x64, runner: macos-15-intel }
          - { platform: darwin-arm64, runner: macos-15 }
          # With the C runtime inside, since a bare Windows lacks it.
          - { platform: win32-x64-msvc, runner: windows-2022, rustflags: -C target-feature=+crt-static }
    runs-on: ${{ matrix.runner }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 20 }
      - if: ${{ !matrix.alpine }}
        shell: bash
        env:
          RUSTFLAGS: ${{ matrix.rustflags }}
        run: |
          rustup toolchain install 1.95 --profile minimal
          rustup default 1.95
          npm test
      - if: ${{ matrix.alpine }}
        # A shared library cannot link musl statically.
        run: >
          docker run --rm --volume "$PWD:/source" --workdir /source --env CI
          --env RUSTFLAGS='-C target-feature=-crt-static' rust:1.95-alpine
          sh -c 'apk add build-base chromium git nodejs npm && npm test'
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.platform }}
          path: vite/dist/native/*.node
          if-no-files-found: error

  publish:
    if: github.ref_type == 'tag'
    needs: native
    runs-on: ubuntu-24.04
    permissions:
      contents: read
      id-token: write
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 24 }
      - uses: actions/download-artifact@v4
        with: { path: '${{ runner.temp }}/addons' }
      - run: |
          node scripts/install.mjs
          npm run build:shim
          npm run build:types
          node scripts/stage-release.mjs "$RUNNER_TEMP/addons"
      # npm trusts this workflow by its identity, so no token is stored.
      # A rerun skips the platforms that an earlier one got out.
      - run: |
          for package in ./npm/*; do
            release=$(node -p "const { name, version } = require('$package/package.json'); name + '@' + version")
            [ -n "$(npm view "$release" version 2>/dev/null)" ] || npm publish "$package" --access public
          done
          npm publish --access public
