"""Code that came through a slide, a PDF or a word processor."""

import ast

_MEANT = {
    **dict.fromkeys("\u00a0\u2002\u2003\u2007\u2009\u202f\u3000", " "),
    **dict.fromkeys("\u200b\u200c\u200d\u2060\ufeff\u00ad", ""),
    **dict.fromkeys("“”„", '"'),
    **dict.fromkeys("‘’", "'"),
    **dict.fromkeys("−–—‐‑", "-"),
    **dict.fromkeys("×∗·", "*"),
    **dict(zip("（），：＝＋", "(),:=+", strict=True)),
    "≤": "<=",
    "≥": ">=",
    "≠": "!=",
    "²": "**2",
}


def mended(source: str) -> tuple[str, str]:
    """Return the code with look-alikes replaced on each line where Python stumbles, and a note.

    >>> mended("x = 1\\u00a0− 2")
    ('x = 1 - 2', 'Typographic characters on line 1 were read as plain ones.')
    """
    lines = source.split("\n")
    changed: list[int] = []
    while not source.isascii() and len(changed) < 500:
        try:
            ast.parse("\n".join(lines))
            break
        except SyntaxError as error:
            place = min(error.lineno or 1, len(lines)) - 1
        plain = lines[place].translate(str.maketrans(_MEANT))
        if plain == lines[place]:
            break
        lines[place] = plain
        changed.append(place + 1)
    if not changed:
        return source, ""
    where = f"line {changed[0]}" + (f" and {len(changed) - 1} more" if changed[1:] else "")
    return "\n".join(lines), f"Typographic characters on {where} were read as plain ones."
