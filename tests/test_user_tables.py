"""Ellipses in the forms that papers and spreadsheets give them: used or refused, never misread."""

import io
import warnings
from pathlib import Path

import colour
import numpy as np
import pandas as pd
import pytest

import conemetric as cm
from conemetric.data_files import data_path, read_table
from conemetric.evaluation.datasets import D65_10_DEGREE

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

FILES = Path(__file__).parent / "fixtures/user_files"
TEXT = (FILES / "ellipses_reference.csv").read_text()
TABLE = pd.read_csv(io.StringIO(TEXT))
REFERENCE = cm.read_ellipses(TABLE)
HEADER, *ROWS = TEXT.splitlines()
BARE, NAMES = "\n".join(ROWS), HEADER.split(",")
x, y, Y, a, b, theta = TABLE.to_numpy().T
cos, sin = np.cos(np.radians(theta)), np.sin(np.radians(theta))
g11, g22 = (cos / a) ** 2 + (sin / b) ** 2, (sin / a) ** 2 + (cos / b) ** 2
g12 = sin * cos * (a**-2 - b**-2)


def read(text, **options):
    return cm.read_ellipses(io.StringIO(text), **options)


def csv(header, *columns):
    return "\n".join([header, *(",".join(map(str, row)) for row in np.broadcast(*columns))])


def assert_same(data, expected=REFERENCE):
    np.testing.assert_allclose(data.centers, expected.centers, rtol=1e-6)
    np.testing.assert_allclose(data.observed, expected.observed, rtol=1e-6)


def scores(data):
    return [cm.score(cm.load_metric(name), data) for name in ("ciede2000", "cam16-ucs", "fisher")]


# The scores of these made-up files are those of release 0.1.0 on their plainly headed forms.
@pytest.mark.parametrize(
    "name",
    [
        "ellipses_reference.csv",
        "luminance_named_Y10.csv",
        "columns_a_b_theta.csv",
        "space_separated.txt",
    ],
)
def test_the_same_ellipses_get_the_same_scores(name):
    assert scores(cm.read_ellipses(FILES / name)) == pytest.approx(
        [19.874, 19.684, 23.884], abs=6e-4
    )


def test_radians_get_a_warning_at_any_size_and_are_read_once_named():
    expected = [16.478, 19.839, 25.767]
    assert scores(cm.read_ellipses(FILES / "four_rows_degrees.csv")) == pytest.approx(
        expected, abs=6e-4
    )
    lines = (FILES / "four_rows_radians.csv").read_text().splitlines()
    for count in (2, 5):
        with pytest.warns(UserWarning, match="'theta_deg'.*radians") as caught:
            read("\n".join(lines[:count]))
        assert caught[0].filename == __file__
    named = read("\n".join(lines), columns={"theta_deg": "theta_rad"})
    assert scores(named) == pytest.approx(expected, abs=0.01)


def test_fractions_get_a_warning_at_any_size_unless_the_unit_vouches_for_them():
    lines = (FILES / "luminance_0_to_1.csv").read_text().splitlines()
    for count in (2, 7):
        with pytest.warns(UserWarning, match="'Y'.*from 0 to 1.*multiply them by 100"):
            read("\n".join(lines[:count]))
    assert read("\n".join(lines).replace("Y", "Y (cd/m2)")).centers[0, 2] == 0.3
    with pytest.warns(UserWarning, match="above 1.02.*from 0 to 1"):
        read("\n".join(lines).replace(",0.7,", ",1.02,"))
    assert len(cm.read_ellipses(TABLE.drop(columns="Y").assign(**{"Y/N": 1, "DAY": 2})).parts) == 1


CENTER = (x, y, Y)
FORMS = {
    "x,y,Y,a,a/b,θ": (*CENTER, a, a / b, theta),
    "x,y,Y,a,b/a,Angle (°)": (*CENTER, a, b / a, theta),
    "x,y,Y,b,Axis ratio,orientation": (*CENTER, b, a / b, theta),
    "x,y,Y,a_1e4,a_over_b,theta": (*CENTER, a * 1e4, a / b, theta),
    "x,y,Y,a × 10⁴,b × 10³,θ [deg]": (*CENTER, a * 1e4, b * 1e3, theta),
    "x,y,Y,a (×10⁻³),b (10^-3),theta": (*CENTER, a * 1e3, b * 1e3, theta),
    "x,y,Y,1000a,10³ b,theta": (*CENTER, a * 1e3, b * 1e3, theta),
    "x,y,Y,a*1000,bx1000,theta": (*CENTER, a * 1e3, b * 1e3, theta),
    "x,y,Y,a,b,theta_rad": (*CENTER, a, b, np.radians(theta)),
    "x,y,Y,a,b,Angle in radians": (*CENTER, a, b, np.radians(theta)),
    "x,y,Y,a,b,theta_rad,theta_deg": (*CENTER, a, b, np.radians(theta), theta),
    "x,y,Y,major axis,minor axis,theta": (*CENTER, 2 * a, 2 * b, theta),
    "x,y,Y,Semi-major axis (a),Semi-minor axis (b),theta": (*CENTER, a, b, theta),
    "x,y,Y,A,a,b,theta": (*CENTER, np.pi * a * b, a, b, theta),
    "x,y,Y,g11,g12,g22": (*CENTER, g11, g12, g22),
    "x,y,Y,g₁₁,2g₁₂,g₂₂": (*CENTER, g11, 2 * g12, g22),
    "x,y,Y,g11 × 10⁻⁴,2g12 × 10⁻⁴,g22 × 10⁻⁴": (*CENTER, g11 / 1e4, g12 / 5e3, g22 / 1e4),
    "x,y,Y,g11 (×10^4),g12 (×10^4),g22 (×10^4)": (*CENTER, g11 / 1e4, g12 / 1e4, g22 / 1e4),
    "x,y,Y,gxx,gxy,gyy": (*CENTER, g11, g12, g22),
    "x0,y0,Y0,a,b,theta": (*CENTER, a, b, theta),
    "x10,y10,Y10,a,b,theta": (*CENTER, a, b, theta),
    "X,Y,Y10,A,B,THETA": (*CENTER, a, b, theta),
    "center_x,center_y,Lv,major,minor,phi": (*CENTER, a, b, theta),
    "CIE x,CIE y,L (cd/m²),a,b,theta": (*CENTER, a, b, theta),
    "x,y,Y (%),a,b,theta": (*CENTER, a, b, theta),
    "x,y,Lum [nits],a,b,theta": (*CENTER, a, b, theta),
    "x,y,Y_ftL,a,b,theta": (x, y, Y / 3.426, a, b, theta),
    "No.,x,y,Y,a,b,theta,Year,notes": (7, *CENTER, a, b, theta, 1999, "none"),
    "x,y,Y,a,b,theta\n,,cd/m2,×10^-3,×10^-3,(deg)": (*CENTER, a * 1e3, b * 1e3, theta),
    "x,y,Y,2a,2b,theta": (*CENTER, 2 * a, 2 * b, theta),
    "x (10°),y (10°),Y (10°),a,b,theta": (*CENTER, a, b, theta),
    "x,y,luminance_cd_m2,a,b,theta": (*CENTER, a, b, theta),
    "x,y,Y,a,b,theta\n-,-,-,-,-,–": (*CENTER, a, b, theta),
}


@pytest.mark.parametrize("header", FORMS)
def test_a_published_form_reads_like_the_plain_one(header):
    assert_same(read(csv(header, *FORMS[header])))


def test_a_percentage_is_relative_to_the_white():
    table = csv("x,y,Y (%),a,b,theta", x, y, [f"{v}%" for v in Y], a, b, theta)
    assert read(table, viewing=cm.Viewing(white_luminance=300)).centers[:, 2] == pytest.approx(
        3 * Y
    )


@pytest.mark.parametrize(
    ("name", "viewing", "options"),
    [
        ("macadam1942", cm.Viewing("C"), {}),
        ("luo_rigg1986", cm.Viewing(), {}),
        ("brown_macadam1949", cm.Viewing("C"), {}),
        ("wyszecki_fielder1971", cm.Viewing("C"), {"luminance": 12}),
        ("huang2012", D65_10_DEGREE, {}),
        ("melgosa1997", D65_10_DEGREE, {"columns": dict.fromkeys(["gLL", "gLa", "gLb"])}),
    ],
)
def test_the_librarys_own_tables_load_as_they_are(name, viewing, options):
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*the axes are read, as flat ellipses")
        data = cm.read_ellipses(data_path(f"{name}.csv"), viewing, **options)
    assert_same(data, cm.load_dataset(name))


@pytest.mark.parametrize("header", ["L*,a*,b*,A,A/B,θ", "L,a,b,A,A/B,θ", "L10*,a10*,b10*,a,a/b,θ"])
def test_cielab_centers_are_told_from_semi_axes(header):
    table = read_table("huang2012").iloc[:, 1:].set_axis(header.split(","), axis=1)
    assert_same(cm.read_ellipses(table, D65_10_DEGREE), cm.load_dataset("huang2012"))


def test_an_ellipse_in_uv_is_the_same_set_of_colors_in_xy():
    probes = read("u′,v′,a,b,theta\n0.25,0.42,2e-5,1e-5,30").probes
    along, across = np.array([3**0.5, 1]) / 2, np.array([-1, 3**0.5]) / 2
    t = np.linspace(0, 6, 7)[:, None]
    outline = [0.25, 0.42] + 2e-5 * np.cos(t) * along + 1e-5 * np.sin(t) * across
    steps = colour.Luv_uv_to_xy(outline) - probes.centers[0, :2]
    assert np.einsum("ni,ij,nj->n", steps, probes.tensors[0], steps) == pytest.approx(1, abs=1e-3)


def test_each_row_can_have_its_own_white():
    rows = "50,10,10,2,1,30,{}\n50,10,10,2,1,30,{}"
    text = "L,a,b,A,B,theta,Illuminant\n" + rows.format("A", "d65")
    named = read(text, columns={"illuminant": "white"})
    text = rows.format("109.85,100,35.58", "95.04,100,108.88")
    given = read(text, columns=["L", "a", "b", "A", "B", "theta", "Xn", "Yn", "Zn"])
    for part, white in zip(named.parts, ["A", "D65"], strict=True):
        alone = read("L,a,b,A,B,theta\n50,10,10,2,1,30", viewing=cm.Viewing(white))
        assert part.viewing == alone.viewing
        assert part.centers == pytest.approx(alone.centers)
    assert given.centers == pytest.approx(named.centers, rel=1e-3)
    assert_same(cm.read_ellipses(TABLE.assign(Y=Y / 100, Yw=1), columns={"Yw": "Yw"}))
    with pytest.warns(UserWarning, match="'CANDLE' is not a known white"):
        assert_same(cm.read_ellipses(TABLE.assign(lamp="candle"), columns={"lamp": "white"}))


@pytest.mark.parametrize("extra", [{"illuminant": "A"}, {"xw": 0.45, "yw": 0.41}, {"Xn": 95}])
def test_a_white_that_was_not_asked_for_leaves_the_viewing_as_it_was_given(extra):
    with pytest.warns(UserWarning, match="not read, so the white is the viewing's, C.*--columns"):
        assert cm.read_ellipses(TABLE.assign(**extra), cm.Viewing("C")).viewing == cm.Viewing("C")
    assert_same(cm.read_ellipses(TABLE.assign(illuminant="d65")))


@pytest.mark.parametrize("extra", [{"Y": 0.3}, {"u*": 9, "v*": 9}, {"x10": 0.3, "y10": 0.3}])
def test_other_coordinates_beside_cielab_are_named_and_change_nothing(extra):
    table = pd.read_csv(io.StringIO("L,a,b,semi_major,semi_minor,theta_deg\n50,10,10,2,1,55"))
    with pytest.warns(UserWarning, match=r"L\* gives other luminances|are read in a\*b\*"):
        assert_same(cm.read_ellipses(table.assign(**extra)), cm.read_ellipses(table))


@pytest.mark.parametrize("header", ["Xw", "xw,yw"])
def test_a_white_that_is_asked_for_is_checked(header):
    text = f"x,y,a,b,theta,{header}\n.3,.3,.002,.001,9" + ",.9" * len(header.split(","))
    with pytest.raises(ValueError, match=r"a white needs|row 2, columns 'xw', 'yw': impossible"):
        read(text, columns={header[:2]: header[:2]})


@pytest.mark.parametrize(
    "name",
    [
        *("L", "L*", "Y_rel", "Yrel", "log Y", "Y/Yn", "Y (td)", "Lum (mL)", "brightness", "cd/m2"),
        *("Y×100", "%Y", "y_lum", "Y_ref", "refY", "stim Y", "tristimulus Y", "test_Lv", "R%"),
    ],
)
def test_what_may_be_the_luminance_is_refused_by_name_until_it_is_explained(name):
    table = TABLE.rename(columns={"Y": name})
    with pytest.raises(ValueError, match="luminance") as caught:
        cm.read_ellipses(table)
    assert repr(name) in str(caught.value)
    assert_same(cm.read_ellipses(table, columns={name: "luminance"}))
    assert set(cm.read_ellipses(table, columns={name: None}).centers[:, 2]) == {48}


@pytest.mark.parametrize(
    ("extra", "message"),
    [
        ({"Lv": 3}, "'Lv': this is not read"),
        ({"weight": 2}, "'weight': weights are not used"),
        ({"L_A": 20}, "'L_A': this is not read"),
        ({"u'": 0.2, "v'": 0.4}, "are read in xy"),
    ],
)
def test_a_column_that_could_change_the_score_is_named_if_it_is_not_used(extra, message):
    with pytest.warns(UserWarning, match=message):
        assert_same(cm.read_ellipses(TABLE.assign(**extra)))


def test_the_names_of_the_axes_can_settle_the_plane():
    text = "x,y,u,v,long_axis_uv,axis_ratio,theta\n0.3,0.3,0.2,0.45,0.02,2,60"
    with pytest.warns(UserWarning, match="1976"):
        assert_same(read(text), read("u',v',a,b,theta\n0.2,0.45,0.01,0.005,60"))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (BARE, r"no header.*columns=\[.*--columns"),
        ("x,y,p,q,theta\n.3,.3,.002,.001,9", r"no column semi_major, semi_minor.*columns=.*--col"),
        ("x,y,a,axis_ratio,theta\n.3,.3,.002,0.5,9", "if the ratio is b_over_a"),
        ("x,y,a,b,theta\n.3,.3,23,9,9", "as in a_1e3"),
        ("x,y,a*,b*,theta\n.3,.3,.02,.01,9", "coordinate of CIELAB"),
        ("x,y,u',v',a,b,theta\n.3,.3,.2,.45,.002,.001,9", "in xy or in u′v′"),
        ("x,y,a_uv,b_uv,theta\n.3,.3,.002,.001,9", "in one plane"),
        ("L,a',b',semi_major,semi_minor,theta\n50,0,0,2,1,9", "no column"),
        ("L,a,b,g11,g12,g22,g33\n50,0,0,1,0,1,1", "different orders"),
        ("x,y,g11,g12,g22\n.3,.3,4e5,5e5,4e5", "is no ellipse.*2g12"),
        ("x,y,g11,g12,g22\n.3,.3,12,4,42", "as in g11_1e-4"),
        ("x y Y a b theta n\n.3 .3 .002 .001 9 12", "row 2: it has 6 cells.*no cell may be empty"),
        ("id x y a b theta\nred 2 .3 .3 .002 .001 9", "row 2: it has 7 cells"),
    ],
)
def test_a_doubtful_table_is_refused_with_the_remedy(text, message):
    with pytest.raises(ValueError, match=message):
        read(text)


LAID_OUT = {
    "aligned": TABLE.to_string(index=False),
    "numpy": "# " + TEXT.replace(",", " "),
    "units": TEXT.replace(",", " \t ").replace("Y", "Y (cd m-2)"),
    "decimal commas": TEXT.replace(",", " ").replace(".", ","),
    "quoted names": TABLE.assign(name="dark red").to_csv(sep=" ", index=False),
    "markdown": "\n".join(f"|{line.replace(',', '|')}|" for line in [HEADER, "---,:-:", *ROWS]),
    "fenced": f"```csv\n{TEXT}```",
    "latex": "\n".join(
        [r"\begin{tabular}{rrrrrr}", r"$x$ & $y$ & $Y$ & $a$ & $b$ & $\theta$ \\", r"\hline"]
        + [row.replace(",", " & ") + r" \\" for row in ROWS]
        + [r"\end{tabular}"]
    ),
    "a title like a header": f"x y a b theta\n{TEXT}",
    "joined": "".join(f"Class 3\n# reader {i}\n{HEADER}\n{row}\n" for i, row in enumerate(ROWS)),
}


@pytest.mark.parametrize("layout", LAID_OUT)
def test_a_table_laid_out_as_text_is_read(layout):
    assert_same(read(LAID_OUT[layout]))


@pytest.mark.parametrize(
    "text",
    [
        BARE,
        BARE.replace(",", "  "),
        BARE.replace(",", ";").replace(".", ","),
        BARE.replace(",", " ").replace(".", ","),
        BARE.replace("\n", ",\n") + ",",
        f"Table 3 of 1986\np,q,r,s,t,u\n{BARE}",
        f"0,1,2,3,4,5\n{BARE}",
        TEXT,
    ],
)
def test_a_list_names_the_columns_and_loses_no_row(text):
    assert_same(read(text, columns=NAMES))


def test_a_list_names_the_columns_of_a_dataframe_or_a_workbook():
    assert_same(cm.read_ellipses(pd.DataFrame(TABLE.to_numpy()), columns=TABLE.columns))
    assert_same(read(TABLE.to_csv(header=False), columns=[None, *NAMES]))
    TABLE.to_excel(file := io.BytesIO(), header=False, index=False, startrow=2, startcol=1)
    assert_same(cm.read_ellipses(io.BytesIO(file.getvalue()), columns=NAMES))


def test_a_mapping_renames_columns_and_wins_over_the_header():
    text = csv("Title\nx,y,Y,Hell,gross,klein,Winkel", x, y, 1, Y, a, b, theta)
    names = {"hell": "luminance", "gross": "a", "klein": "b", "Winkel": "theta", "Y": "skip"}
    assert_same(read(text, columns=names))


@pytest.mark.parametrize(
    ("text", "columns", "message"),
    [
        (TABLE.to_csv(header=False), NAMES, "row 1: it has 7 values, but columns has 6"),
        (BARE.replace(",55", "", 1), NAMES, "row 1: it has 5 values"),
        (BARE.replace("0.33", "n/a", 1), NAMES, "row 1, column 'y': 'n/a' is not a number"),
        ("?,?,?,?,0.002,55\n" + BARE, NAMES, "row 1"),
        (TEXT, ["y", "x", *NAMES[2:]], "does not reorder"),
        (TEXT, {"Q": "x"}, "'Q', which is not among"),
        (TEXT, {"Y": "bright"}, "unknown meaning 'bright'"),
        (HEADER, NAMES, "no rows"),
    ],
)
def test_names_that_do_not_fit_the_table_are_refused(text, columns, message):
    with pytest.raises(ValueError, match=message):
        read(text, columns=columns)


def test_one_string_is_not_a_list_of_names():
    with pytest.raises(TypeError, match="list of names"):
        read(BARE, columns=HEADER)
