"""Builds and runs the Windows program on Linux. docs/install.md says what that proves."""
