name: Release
on:
  push:
    tags: ['v*']
  # A rehearsal: everything but the publishing.
  workflow_dispatch:
permissions:
  contents: read
jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          - {target: aarch64-apple-darwin, os: macos-15}
          - {target: x86_64-apple-darwin, os: macos-15-intel}
          - {target: aarch64-pc-windows-msvc, os: windows-11-arm}
          - {target: x86_64-pc-windows-msvc, os: windows-latest}
          # The cross toolchain links against glibc 2.17.
          - {target: aarch64-unknown-linux-gnu, os: ubuntu-24.04-arm, flags: --use-napi-cross}
          - {target: x86_64-unknown-linux-gnu, os: ubuntu-24.04, flags: --use-napi-cross}
          - {target: aarch64-unknown-linux-musl, os: ubuntu-24.04-arm, flags: --cross-compile}
          - {target: x86_64-unknown-linux-musl, os: ubuntu-24.04, flags: --cross-compile}
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - if: endsWith(matrix.target, 'musl')
        uses: mlugg/setup-zig@v2
      # An image's own Rust may be older than `rust-version`.
      - run: rustup toolchain install stable --profile minimal --no-self-update --target ${{ matrix.target }}
      - run: rustup default stable
      - run: node scripts/build.js --target ${{ matrix.target }} ${{ matrix.flags }}
      - if: ${{ !endsWith(matrix.target, 'musl') }}
        run: node scripts/test.js
        env:
          # The default on Windows is a short name, which no real path is equal to.
          TEMP: ${{ runner.temp }}
          TMP: ${{ runner.temp }}
      - if: endsWith(matrix.target, 'musl')
        run: >-
          docker run --rm -v "$PWD:/package" -w /package node:22-alpine
          sh -c 'apk add --no-cache git bash && node scripts/test.js'
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.target }}
          path: '*.node'
          if-no-files-found: error

  publish:
    needs: build
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - uses: actions/download-artifact@v4
        with:
          path: .cache/binaries
          merge-multiple: true
      - run: node scripts/stage-release.js .cache/binaries .cache/release
      - name: Publish the platform packages, then the main one
        if: github.event_name == 'push'
        env:
          NPM_TOKEN: ${{ secrets.NPM_TOKEN }}
        run: |
          version=$(node -p "require('./package.json').version")
          [ "$GITHUB_REF_NAME" = "v$version" ] || { echo "The tag is not v$version."; exit 1; }
          case $version in *-*) tag=next ;; *) tag=latest ;; esac
          registry=$(npm config get registry)
          npm config set "${registry#https:}:_authToken" "$NPM_TOKEN"
          for package in .cache/release/npm/* .cache/release/main; do
            # A run that failed half way can be run again.
            name=$(node -p "require('./$package/package.json').name")
            [ "$(npm view "$name@$version" version 2>/dev/null)" = "$version" ] ||
              npm publish --tag "$tag" "./$package"
          done
