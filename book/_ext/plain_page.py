"""Read a built page back, as Markdown or as plain text.

A page's source may hold none of its content, as when it includes a file or runs code.
"""

import re
from collections.abc import Callable
from functools import cache
from pathlib import Path

from bs4 import BeautifulSoup, NavigableString, PageElement, Tag
from docutils.utils.math import tex2unichar
from plain_markdown import as_text

#: Most of a chapter's HTML is here, so dropping it before parsing saves most of the time.
UNREAD = re.compile(
    r'<script.*?</script>|<style.*?</style>|<details class="admonition hide.*?</details>'
    r'|<a class="(?:headerlink|figure-download)".*?</a>|<!--.*?-->',
    re.DOTALL,
)
TOKEN = re.compile(r'<span(?: class="\w{1,3}")?>([^<]*)</span>')
BLOCKS = {"p", "div", "section", "figure", "figcaption", "ul", "ol", "dl", "dd", "summary"}
EMPHASIS = {"em": "*", "strong": "**"}
SIGNS = {
    **tex2unichar.mathalpha,
    **tex2unichar.mathbin,
    **tex2unichar.mathord,
    **tex2unichar.mathrel,
    **{name: f"{name} " for name in ("log", "exp", "sin", "cos", "max", "min", "det")},
    "sqrt": "√",
    "sum": "Σ",
}


@cache
def built_article(site: Path, page: str) -> Tag:
    """Return the text of a built page, less its folded code, scripts and buttons."""
    html = (site / f"{page}.html").read_text(encoding="utf-8")
    html = html[html.index("<article") : html.rindex("</article>")]
    return BeautifulSoup(TOKEN.sub(r"\1", UNREAD.sub("", html)), "html.parser").article


def _is(part: PageElement, kind: str) -> bool:
    return isinstance(part, Tag) and kind in part.get("class", ())


def without_tex(tex: str) -> str:
    """Return a short formula in plain characters, as ΔE00."""
    tex = re.sub(r"\\[dt]?frac\{([^{}]*)\}\{([^{}]*)\}", r"\1/\2", tex)
    tex = re.sub(r"\\([A-Za-z]+) ?", lambda command: SIGNS.get(command[1], ""), tex)
    return re.sub(r"\\[(),;! ]|[\\{}_^]", "", tex)


def plain_text(part: PageElement) -> str:
    """Return what a part says, without markup, displayed equations, code cells or controls."""
    if isinstance(part, NavigableString):
        return str(part)
    if _is(part, "math"):
        return without_tex(part.get_text()) if part.name == "span" else " "
    if any(_is(part, kind) for kind in ("cell_input", "live-controls", "live-stage")):
        return " "
    text = "".join(map(plain_text, part.children))
    return f"{text} " if part.name in (*BLOCKS, "td", "th", "dt", "br") else text


def _table(table: Tag, inner: Callable[[Tag], str]) -> str:
    grid: dict[tuple[int, int], str] = {}
    rows = table.find_all("tr")
    for i, row in enumerate(rows):
        for cell in row.find_all(["th", "td"]):
            j = next(j for j in range(len(grid) + 1) if (i, j) not in grid)
            text = re.sub(r"(?<!\\)\|", r"\|", " ".join(inner(cell).split()))
            for down in range(int(cell.get("rowspan", 1))):
                grid |= {(i + down, j + k): text for k in range(int(cell.get("colspan", 1)))}
    columns = range(1 + max(j for _, j in grid))
    lines = [" | ".join(grid.get((i, j), "") for j in columns) for i in range(len(rows))]
    lines.insert(1, " | ".join("---" for _ in columns))
    return "\n".join(f"| {line} |" for line in lines)


def markdown(whole: Tag, address: Callable[[str], str | None]) -> str:
    """Return a part of a page as Markdown. `address` gives a link's full form, or None."""

    def inner(tag: Tag) -> str:
        return "".join(map(convert, tag.children))

    def block(tag: Tag) -> str | None:
        if tag.name == "pre":
            return f"```\n{tag.get_text().rstrip()}\n```"
        if tag.name == "table":
            return _table(tag, inner)
        if re.fullmatch(r"h\d", tag.name):
            return f"{'#' * int(tag.name[1])} {inner(tag)}"
        if tag.name == "dt":
            return f"`{tag.get_text().strip()}`" if _is(tag, "sig") else f"**{inner(tag)}**"
        if tag.name == "li":
            first = int(tag.parent.get("start", 1)) + len(tag.find_previous_siblings("li"))
            mark = f"{first}. " if tag.parent.name == "ol" else "- "
            return mark + inner(tag).strip().replace("\n", "\n" + " " * len(mark))
        return inner(tag).strip() if tag.name in BLOCKS else None

    def convert(part: PageElement) -> str:
        if isinstance(part, NavigableString):
            return as_text(re.sub(r"\s+", " ", part))
        if _is(part, "math"):
            tex = re.search(r"\\[(\[](.*)\\[)\]]", part.get_text(), re.DOTALL)[1].strip()
            return f"${tex}$" if part.name == "span" else f"\n\n$$\n{tex}\n$$\n\n"
        if (text := block(part)) is not None:
            return f"\n\n{text}\n\n"
        if part.name == "code":
            return f"`{part.get_text()}`"
        if part.name == "br":
            return "<br>"
        if part.name == "img":
            source, alt = address(part["src"]), as_text(part.get("alt", ""))
            return f"![{alt}]({source})" if source else f"*{alt}*"
        if part.name == "a" and (link := address(part.get("href", ""))):
            return f"[{inner(part)}]({link.replace('(', '%28').replace(')', '%29')})"
        mark, text = EMPHASIS.get(part.name, ""), inner(part)
        return f"{mark}{text}{mark}" if text.strip() else text

    return re.sub(r" *\n(?: *\n)+", "\n\n", convert(whole)).strip() + "\n"
