name: Build

on:
  push:
    branches: [main]
    tags: ['v*']
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  checks:
    runs-on: ubuntu-latest
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v5
      # The oldest Node that GridMend installs under.
      - uses: actions/setup-node@v5
        with: { node-version: 20, cache: npm }
      - run: .ci/run

  installers:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: ubuntu-latest, app: release/*.AppImage }
          - { os: windows-latest, app: release/win-unpacked/GridMend.exe }
          - { os: macos-latest, app: release/mac*/GridMend.app/Contents/MacOS/GridMend }
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    defaults:
      run: { shell: bash }
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with: { node-version: 24, cache: npm }
      - run: npm ci --ignore-scripts
      - name: Fetch Electron
        run: npx --no install-electron
      - name: Give Electron a display and let it make its sandbox
        if: runner.os == 'Linux'
        run: |
          sudo sysctl -w kernel.apparmor_restrict_unprivileged_userns=0
          Xvfb :99 -screen 0 1920x1080x24 >/dev/null 2>&1 &
          echo DISPLAY=:99 >> "$GITHUB_ENV"
      - name: Build the installers
        run: npm run package -- -c.extraMetadata.homepage="$GITHUB_SERVER_URL/$GITHUB_REPOSITORY"
        env: { CSC_IDENTITY_AUTO_DISCOVERY: 'false' }
      - name: Run every example in the packaged app
        run: npm test -- test/electron/smoke.test.ts
        env:
          GRIDMEND_PACKAGED_APP: ${{ matrix.app }}
      - uses: actions/upload-artifact@v4
        with:
          name: gridmend-${{ runner.os }}
          path: |
            release/*.exe
            release/*.dmg
            release/*.AppImage
            release/*.deb
          if-no-files-found: error
