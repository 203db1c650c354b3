"""Turn the MyST of a chapter's cell into the Markdown that every notebook viewer shows."""

import re
from collections.abc import Callable

from myst_parser.mdit_to_docutils.base import default_slugify

EVAL = re.compile(r"\{eval\}`([^`]+)`")
DIRECTIVE = re.compile(
    r"^(?P<fence>`{3,}|:{3,})\{(?P<name>[\w-]+)\} *(?P<title>[^\n]*)\n"
    r"(?P<options>(?::[\w-]+:[^\n]*\n)*)(?P<body>.*?)^(?P=fence)$",
    re.MULTILINE | re.DOTALL,
)
CODE = re.compile(r"(^```.*?^```$|`[^`\n]+`)", re.MULTILINE | re.DOTALL)
EQUATION = re.compile(r"\$\$(.+?)\$\$(?: *\((eq-[\w-]+)\))?", re.DOTALL)
BOXES = ("admonition", "note", "tip", "hint", "important", "warning", "caution", "seealso")


def anchor(label: str) -> str:
    """Return a target for links. Some viewers look for its id, and others for its name."""
    return f'<a id="{label}" name="{label}"></a>'


def as_text(value: str) -> str:
    """Keep a computed value from being read as markup."""
    return re.sub(r"([\\`*_$<|\[\]])", r"\\\1", value)


def outside_code(change: Callable[[str], str], text: str) -> str:
    """Apply a change to the prose, and leave the code as it is."""
    parts = CODE.split(text)
    parts[::2] = map(change, parts[::2])
    return "".join(parts)


def fill_in(text: str, values: dict[str, list[str]]) -> str:
    """Replace each ``{eval}`` by the next of the values that the build found for it."""
    return EVAL.sub(lambda role: as_text(values[" ".join(role[1].split())].pop(0)), text)


def number_equations(text: str, number: Callable[[str], str]) -> str:
    """Set each displayed equation apart, with its number in place of its label."""

    def display(equation: re.Match[str]) -> str:
        body, label = equation.groups()
        if not label:
            return equation[0]
        return f"{anchor(label)}\n\n$$\n{body.strip()}\n\\tag{{{number(label)}}}\n$$"

    return outside_code(lambda prose: EQUATION.sub(display, prose), text)


def mark_sections(text: str, linked: set[str]) -> str:
    """Give an anchor to each section that is linked to, since every viewer names its own."""

    def heading(line: re.Match[str]) -> str:
        slug = default_slugify(line[1])
        return f"{anchor(slug)}\n\n{line[0]}" if slug in linked else line[0]

    def change(prose: str) -> str:
        prose = re.sub(r"^\(([\w-]+)\)=$", lambda m: anchor(m[1]) + "\n", prose, flags=re.M)
        return re.sub(r"^#{2,3} (.+)$", heading, prose, flags=re.M)

    return outside_code(change, text)


def unwrap_directives(text: str, exercises: dict[str, str], *, solutions: bool) -> str:
    """Make an exercise a section, a solution a fold (or nothing) and a box a quotation."""

    def plain(directive: re.Match[str]) -> str:
        name, title = directive["name"], directive["title"]
        body = DIRECTIVE.sub(plain, directive["body"].strip())
        if name == "exercise":
            label = re.search(r":label: *(\S+)", directive["options"])[1]
            return f"{anchor(label)}\n\n### Exercise {exercises[label]}. {title}\n\n{body}"
        if name == "solution" and not solutions:
            return ""
        if name in ("solution", "dropdown"):
            summary = f"Solution to Exercise {exercises[title]}" if name == "solution" else title
            return f"<details>\n<summary>{summary}</summary>\n\n{body}\n\n</details>"
        if name in BOXES:
            lines = [f"**{title or name.capitalize()}**", "", *body.splitlines()]
            return "\n".join(f"> {line}".rstrip() for line in lines)
        raise ValueError(f"the directive {{{name}}} has no form in plain Markdown")

    return DIRECTIVE.sub(plain, text)
