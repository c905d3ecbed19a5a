name: Windows installer
on:
  workflow_dispatch:
  push:
    branches: [main]
permissions:
  contents: read
jobs:
  build:
    runs-on: windows-2022
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: choco install nsis --no-progress -y
      - name: Build and self-test the bundle, and wrap it
        run: python installer/start.py build
      - name: Install, self-test both programs, open the window, and uninstall
        shell: pwsh
        run: |
          $folder = "$env:LOCALAPPDATA\Programs\HCR Desk"
          function Run($program, $argument) {
            $code = (Start-Process $program $argument -Wait -PassThru -NoNewWindow).ExitCode
            if ($code) { throw "$program ended with $code" }
          }
          Run (Get-Item dist\*-setup.exe).FullName /S
          Run "$folder\hcr-desk.exe" selftest
          Run "$folder\HCR Desk.exe" selftest
          $window = Start-Process "$folder\HCR Desk.exe" -PassThru
          Start-Sleep 30
          $window.Refresh()
          if ($window.MainWindowTitle -ne "HCR Desk") { throw "The window did not open" }
          Stop-Process $window
          $window.WaitForExit()
          Run "$folder\Uninstall HCR Desk.exe" /S
          if (Test-Path "$folder\_internal") { throw "The uninstaller left files behind" }
      - uses: actions/upload-artifact@v4
        with:
          name: installer
          path: dist/*-setup.exe
      - name: Tests
        run: python installer/start.py test
