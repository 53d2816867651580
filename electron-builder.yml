appId: org.gridmend.app
productName: GridMend
artifactName: ${productName}-${version}-${os}-${arch}.${ext}
icon: assets/icon.png
directories:
  output: release
  buildResources: assets
publish: null

# better-sqlite3 ships Node-API binaries, which every Electron can load.
npmRebuild: false

files:
  - dist/{desktop,renderer}/**
  - assets/icon.png
  - '!dist/*/.*'
  # Electron is its own Node.
  - '!node_modules/node-*/**'
  - '!node_modules/better-sqlite3/{deps,src,build}/**'
  - '!node_modules/better-sqlite3/prebuilds/!(${platform}-${arch}).node'
  - '!node_modules/h5wasm/!(dist|package.json|LICENSE*){,/**}'
  - '!node_modules/h5wasm/dist/{node,iife}/**'
asarUnpack:
  - '**/*.node'
  # GTK reads the About panel's icon itself, and knows nothing of the archive.
  - assets/icon.png
extraResources:
  - from: dist/THIRD-PARTY-NOTICES.txt
    to: THIRD-PARTY-NOTICES.txt
  - from: LICENSE
    to: LICENSE.txt

electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  grantFileProtocolExtraPrivileges: false
  onlyLoadAppFromAsar: true
  enableEmbeddedAsarIntegrityValidation: true
  # Flipping a fuse breaks the signature without which Apple silicon runs nothing.
  resetAdHocDarwinSignature: true

# Only our own formats: .m and .raw belong to MATLAB and PSS/E on our users' machines.
fileAssociations:
  - ext: gridmend
    name: GridMend workspace
    description: GridMend workspace
    mimeType: application/x-gridmend-workspace
  - ext: gmmodel
    name: GridMend model
    description: GridMend model
    mimeType: application/x-gridmend-model

win:
  target: [nsis, portable]
nsis:
  artifactName: ${productName}-${version}-setup-${arch}.${ext}
  oneClick: false
  allowToChangeInstallationDirectory: true
  # File associations need it. The portable build serves those without administrator's rights.
  perMachine: true
portable:
  artifactName: ${productName}-${version}-portable-${arch}.${ext}
  # A folder for each launch: a shared one is emptied by the second launch, under the running copy.
  # electron-builder's documentation says false for this, but its NsisTarget takes true.
  unpackDirName: true

mac:
  target: [dmg]
  category: public.app-category.productivity

linux:
  target: [AppImage, deb]
  # The name `gridmend` is the command line's.
  executableName: gridmend-desktop
  category: Science
  # The launcher's file takes package.json's desktopName, by which Wayland and X11 match the window to its icon.
  syncDesktopName: true
  maintainer: The GridMend developers
  synopsis: Restores AC operating points from simplified optimal power flow solutions
toolsets:
  # Its runtime is static. The default one needs libfuse2, which Ubuntu 22.04 and later do not install, and always
  # passes --no-sandbox from its menu entry.
  appimage: 1.0.3
