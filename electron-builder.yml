# Installers for the machine's own platform: npm run installer
appId: org.spindrift.workbench
productName: Spindrift
directories:
  output: release
  buildResources: assets/icons
extraMetadata:
  main: dist/desktop.js
files:
  - dist/**
  - assets/**
  - bin/**
  - "!dist/types/**"
  - "!dist/**/*.map"
# Solver processes, worker threads and koffi's library all need real files.
asar: false
npmRebuild: false
icon: assets/icons/icon.png
# A system tells files apart by their last ending only, so name.case.json cannot be claimed without claiming all JSON.
fileAssociations:
  - ext: spindrift
    name: Spindrift case
    mimeType: application/x-spindrift-case
    role: Editor
linux:
  target: AppImage
  category: Science
mac:
  target: dmg
  category: public.app-category.education
win:
  target: nsis
nsis:
  # File associations need it.
  perMachine: true
