"""Spelling out Greek letters and signs, for formats that cannot be trusted with them."""

import re
import unicodedata

_SIGNS = {"±": "+/-", "÷": "/", "×": "x", "−": "-", "–": "-", "≤": "<=", "≥": ">=", "“": "'", "”": "'", "’": "'"}
_TEX = {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\^{}", "−": "$-$", "<": "$<$", ">": "$>$"}


def in_ascii(text: str) -> str:
    """For a CSV file, since a spreadsheet guesses at the encoding of anything else."""

    def spelt(sign: str) -> str:
        bare = unicodedata.normalize("NFKD", sign).encode("ascii", "ignore").decode()
        return _greek(sign) or _SIGNS.get(sign) or bare or "?"

    return re.sub(r"[^\0-\x7f]", lambda match: spelt(match[0]), text)


def in_latex(text: str) -> str:
    def spelt(sign: str) -> str:
        if _greek(sign):
            return f"$\\{_greek(sign)}$"
        if sign in "₀₁₂₃₄₅₆₇₈₉":
            return f"$_{in_ascii(sign)}$"
        return f"\\{sign}" if sign in "#$%&_{}" else _TEX.get(sign, sign)

    return "".join(map(spelt, text))


def _greek(letter: str) -> str:
    name = unicodedata.name(letter, "")
    if not name.startswith("GREEK"):
        return ""
    word = name.rpartition(" ")[2].lower().replace("lamda", "lambda")
    return word.capitalize() if letter.isupper() else word
