"""Spelling out Greek letters and signs, for LaTeX.

Every figure's notebook loads this, so a library for it would be one more that each reader's kernel must install.
"""

import unicodedata

_TEX = {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\^{}", "−": "$-$", "<": "$<$", ">": "$>$"}


def in_latex(text: str) -> str:
    def spelt(sign: str) -> str:
        if _greek(sign):
            return f"$\\{_greek(sign)}$"
        if sign in "₀₁₂₃₄₅₆₇₈₉":
            return f"$_{unicodedata.digit(sign)}$"
        return f"\\{sign}" if sign in "#$%&_{}" else _TEX.get(sign, sign)

    return "".join(map(spelt, text))


def _greek(letter: str) -> str:
    name = unicodedata.name(letter, "")
    if not name.startswith("GREEK"):
        return ""
    word = name.rpartition(" ")[2].lower().replace("lamda", "lambda")
    return word.capitalize() if letter.isupper() else word
