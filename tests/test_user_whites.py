"""A white that a table names, anywhere and under any heading, is used or quoted in a warning."""

import io
from itertools import cycle

import pandas as pd
import pytest

import conemetric as cm
from conemetric.commands.score import main

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

HEADER = "name,L1,a1,b1,L2,a2,b2,dV"
ROWS = [
    "red,45.2,50.1,30.5,46.1,51.3,29.8,1.2",
    "green,55.4,-40.2,20.1,54.9,-38.5,21.6,0.9",
    "blue,35.7,5.5,-40.3,36.9,7.1,-41.2,1.7",
    "gray,60.1,0.5,-0.4,61.8,0.9,0.6,2.1",
    "yellow,85.3,-5.2,70.4,84.1,-4.1,73.9,1.4",
    "pink,70.6,25.3,5.2,70.1,28.4,4.1,1.5",
]


def table(title="", header=HEADER, **columns):
    cells = [cycle([value] if isinstance(value, str) else value) for value in columns.values()]
    rows = [",".join(row) for row in zip(ROWS, *cells, strict=False)]
    return "\n".join([title, ",".join([header, *columns]), *rows])


def headed(form):
    names = [form.format(end, axis) for end in ("Target", "Sample") for axis in "Lab"]
    return table(header=",".join(["name", *names, "dV"]))


def read(text, *arguments, **options):
    return cm.read_pairs(io.StringIO(text), *arguments, **options)


UNDER_D50 = [
    table("Illuminant: D50\nObserver: 2 deg"),
    table("CIELAB (d50)"),
    table("Lichtart,D-50"),
    table() + "\n# all under D50",
    table(**{"Ill/Obs": "D50/2"}),
    table(Lichtart="D50 2°"),
    table(illuminant="D50/10"),
    headed("{} {}*(D50)"),
    headed("{} {}* D50/2"),
    headed("{}_{}_D50"),
]


@pytest.mark.parametrize("text", UNDER_D50, ids=range(len(UNDER_D50)))
def test_the_one_white_that_a_table_names_is_used(text):
    # The plain table scores 17.64 under Viewing("D50"), and 13.86 under D65.
    assert read(text).viewing == cm.Viewing("D50")
    assert cm.score("cam16-ucs", read(text)) == pytest.approx(17.64, abs=0.005)
    assert read(text, cm.Viewing("D50")).viewing == cm.Viewing("D50")


@pytest.mark.parametrize("text", [table("Illuminant C"), table(q="C/2"), headed("{} {}*(C)")])
def test_a_letter_is_a_white_where_its_context_says_so(text):
    assert read(text).viewing.white == "C"


@pytest.mark.parametrize("text", [UNDER_D50[0], UNDER_D50[4], UNDER_D50[7]], ids=range(3))
def test_a_given_viewing_wins_with_a_warning_that_quotes_the_table(text):
    with pytest.warns(UserWarning, match="'.*D50.*' is not read.* viewing's, A") as caught:
        assert read(text, cm.Viewing("A")).viewing.white == "A"
    assert len(caught) == 1


@pytest.mark.parametrize(
    ("text", "quote"),
    [
        (table("Converted from D50 to D65"), "Converted from D50"),
        (table("White point: 96.42 100 82.52"), "96.42"),
        (table("Booth at 5000 K"), "5000 K"),
        (table("Illuminant D93"), "D93"),
        (table(note=["", "this one under D50", ""]), "this one under D50"),
        (table(booth="A"), "'booth': 'A'"),
        (table(booth="TL84"), "TL84"),
        (table("Under D50", illuminant="D65"), "Under D50"),
    ],
    ids=range(8),
)
def test_a_white_that_cannot_be_used_is_quoted(text, quote):
    with pytest.warns(UserWarning, match=f"{quote}.* is not read"):
        assert read(text).viewing.white == "D65"


@pytest.mark.parametrize(
    "text",
    [
        table("Source: A. White, C. Black; ID50; 1/2 of A/B", observer="A"),
        table(swatch=["#D50000", "F2", "white"], interval=["A", "B", "A"], **{"Temp (C)": "21"}),
    ],
    ids=range(2),
)
def test_text_that_only_resembles_a_white_changes_nothing(text):
    assert read(text).viewing.white == "D65"


def test_a_column_under_any_name_gives_each_row_its_white_unless_it_is_skipped():
    text = table(booth=["A", *["D50/2"] * len(ROWS)])
    assert [(p.viewing.white, len(p.centers)) for p in read(text).parts] == [
        ("A", 1),
        ("D50", len(ROWS) - 1),
    ]
    assert read(text, columns={"booth": "skip"}).viewing.white == "D65"


@pytest.mark.parametrize(
    ("reader", "text"),
    [
        (cm.read_ellipses, "L,a,b,A,B,theta\n50,10,10,2,1,30"),
        (cm.read_thresholds, "L,a,b,direction,threshold\n50,10,10,30,1"),
        (cm.read_trials, "L1,a1,b1,L2,a2,b2,correct\n50,10,10,50,11,10,1"),
    ],
)
def test_every_reader_follows_the_rule(reader, text):
    assert reader(io.StringIO(f"D50\n{text}")).viewing.white == "D50"
    frame = pd.read_csv(io.StringIO(text))
    assert reader(frame.assign(light="D50/2")).viewing.white == "D50"
    frame.to_excel(book := io.BytesIO(), sheet_name="D50", index=False)
    assert reader(io.BytesIO(book.getvalue())).viewing.white == "D50"


def test_the_command_uses_the_tables_white_unless_one_is_given(tmp_path, capsys):
    (path := tmp_path / "mine.csv").write_text(UNDER_D50[0])
    assert main([str(path), "--metrics", "cam16-ucs", "--surround", "average"]) == 0
    assert "cam16-ucs    17.6" in capsys.readouterr().out
    assert main([str(path), "--metrics", "cam16-ucs", "--white", "D65"]) == 0
    out, err = capsys.readouterr()
    assert "cam16-ucs    13.9" in out
    assert "'Illuminant: D50' is not read" in err
