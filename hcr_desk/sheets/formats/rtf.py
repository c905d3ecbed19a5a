"""Outlook often keeps a mail's HTML only inside packed RTF. See Microsoft's MS-OXRTFCP and MS-OXRTFEX."""

import re
import struct

from hcr_desk.sheets.formats.size import MOST_BYTES

_PRIMER = (
    rb"{\rtf1\ansi\mac\deff0\deftab720{\fonttbl;}{\f0\fnil \froman \fswiss \fmodern \fscript \fdecor MS Sans Serif"
    rb"SymbolArialTimes New RomanCourier{\colortbl\red0\green0\blue0"
    b"\r\n"
    rb"\par \pard\plain\f0\fs20\b\i\u\tab\tx"
)
_WINDOW = 4096
_TOKEN = re.compile(
    r"\\u(?P<code>-?\d+) ?(?:\\'..|\?)?|\\(?P<word>[a-z]+)(?P<number>-?\d+)? ?"
    r"|\\'(?P<byte>..)|\\(?P<sign>.)|(?P<brace>[{}])|(?P<text>[^\\{}\r\n]+)",
    re.DOTALL,
)
_SIGNS = {"par": "\n", "line": "\n", "tab": "\t", "~": " ", "_": "-", "endash": "–", "{": "{", "}": "}", "\\": "\\"}
_NOT_TEXT = ("fonttbl", "colortbl", "stylesheet", "pntext", "*")


def unpacked(packed: bytes) -> bytes:
    _, size, kind = struct.unpack_from("<2I4s", packed)
    if kind == b"MELA":
        return packed[16:]
    out, at = bytearray(_WINDOW) + _PRIMER, 16
    start = len(out)
    while len(out) - start < min(size, MOST_BYTES):
        flags, at = packed[at], at + 1
        for bit in range(8):
            if not flags >> bit & 1:
                out.append(packed[at])
                at += 1
                continue
            offset, length = divmod(packed[at] << 8 | packed[at + 1], 16)
            at += 2
            if not (back := (len(out) - offset) % _WINDOW):
                return bytes(out[start:])
            for _ in range(length + 2):
                out.append(out[-back])
    return bytes(out[start:])


def html_within(rtf: bytes) -> str:
    """Empty if the mail was not written as HTML."""
    if rb"\fromhtml" not in rtf[:1000]:
        return ""
    html, outer = [], []
    is_skipped = is_rtf_only = False
    for token in _TOKEN.finditer(rtf.decode("cp1252", errors="replace")):
        word = token["word"] or token["sign"]
        if token["brace"] == "{":
            outer.append((is_skipped, is_rtf_only))
        elif token["brace"] and outer:
            is_skipped, is_rtf_only = outer.pop()
        elif word == "htmlrtf":
            is_rtf_only = token["number"] != "0"
        elif word == "htmltag" or word in _NOT_TEXT:
            is_skipped = word != "htmltag"
        elif not is_skipped and not is_rtf_only:
            html.append(_SIGNS.get(word, "") if word else _letters(token))
    return "".join(html).encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def _letters(token: re.Match[str]) -> str:
    if token["code"]:
        return chr(int(token["code"]) % 65536)
    return bytes.fromhex(token["byte"]).decode("cp1252", errors="replace") if token["byte"] else token["text"] or ""
