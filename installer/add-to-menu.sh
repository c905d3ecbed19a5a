#!/bin/sh
# Puts HCR Desk, from the folder that holds this script, in this user's applications menu.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
menu="${XDG_DATA_HOME:-$HOME/.local/share}/applications"
# A desktop entry unescapes its command twice.
program=$(printf '%s' "$here/hcr-desk" | sed 's/[\\"`$]/\\&/g; s/\\/\\\\/g; s/%/%%/g')
mkdir -p "$menu"
{
    grep -v '^Exec=\|^Icon=' "$here/hcr-desk.desktop"
    printf 'Exec="%s" %%f\nIcon=%s\n' "$program" "$here/_internal/hcr_desk/templates/icon.svg"
} >"$menu/hcr-desk.desktop"
echo "Added $menu/hcr-desk.desktop. Delete that file to take HCR Desk off the menu."
