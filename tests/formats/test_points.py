from math import pi

import pytest

from pykin import PykinError
from pykin.formats import read_points

CLEAN = "x,y\n1.5,-0.25\n-1,2.125\n1200.5,0\n"
POINTS = ((1.5, -0.25), (-1, 2.125), (1200.5, 0))


@pytest.mark.parametrize(
    "content",
    [
        *(
            CLEAN.encode(code)
            for code in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")
        ),
        *(
            text.encode()
            for text in [
                CLEAN.replace("\n", "\r\n"),
                CLEAN.replace("\n", "\r"),
                CLEAN.replace(",", "\t"),
                CLEAN.replace(",", "   "),
                CLEAN.replace(",", ", "),
                CLEAN.replace(",", ";").replace(".", ","),
                CLEAN.replace(",", " ").replace(".", ","),
                "sep=|\n" + CLEAN.replace(",", "|"),
                CLEAN[4:],
                CLEAN[4:].replace(",", ";").replace(".", ","),
                "Pen test, run 3\n\n" + CLEAN,
                "Outline of the bracket\n" + CLEAN[4:],
                "# x y z\n" + CLEAN[4:].replace(",", " ").replace("\n", " 7\n"),
                "# path in x and y\n" + CLEAN[4:].replace(",", " "),
                "y, x positions below\ny,x\n" + CLEAN.replace("x,y", "xPos,yPos"),
                "# " + CLEAN + "# the end\n",
                CLEAN.replace("x,y", '"X (mm)","Y [mm]"'),
                CLEAN.replace("x,y", "pos_x_mm,pos_y_mm"),
                CLEAN.replace("\n", ",,\n\n,,,\n"),
                CLEAN.replace("-", "−"),
                CLEAN.replace("1200.5", '"1,200.5"'),
                'x,y\n"1,5","-0,25"\n-1,"2,125"\n"1.200,5",0',
                "x;y\n1,5;-0,25\n-1;2,125\n1\u00a0200,5;0",
                'no,Y,note,X,heading\n1,-0.25,"a, b",1.5,\n2,2.125,"two\nlines",-1,\n3,0,,1200.5,',
                "A,1.5,-0.25\nB,-1,2.125\nC,1.2005e3,0",
            ]
        ),
        "Größe;x (µm);y (µm)\nä;1,5;–0,25\nö;-1;2,125\nü;1200,5;0".encode("cp1252"),
        ("Точки\n" + CLEAN).encode("cp1251"),
    ],
)
def test_a_table_as_people_save_it_reads_as_a_clean_one(content):
    assert read_points(content).points == POINTS


@pytest.mark.parametrize(
    "text",
    [
        "1,2,90",
        "x,y,heading\n1,2,90°",
        "Theta (deg);x;y\n90;1;2",
        f"x,y,phi\nmm,mm,[rad]\n1,2,{pi / 2}",
        f"x,y,phi_rad\n1,2,{pi / 2}",
    ],
)
def test_headings_are_in_degrees_unless_the_header_says_otherwise(text):
    assert read_points(text.encode()).points == ((1, 2, pi / 2),)


def test_what_is_not_a_point_is_noted_and_lines_are_kept():
    table = read_points(b"Bracket\nx,y\n\n1,2\nx,y\n3,4\n")
    assert table.lines == (4, 6)
    assert table.notes == ('Line 1 is not a point: "Bracket".', 'Line 5 is not a point: "x y".')


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("x,y\n1,2\n3,1.2.5", 'a.csv, line 3: "1.2.5" is not a number (column y).'),
        ("1.2.5,3\n1,2", 'line 1: "1.2.5" is not a number (column x)'),
        ("l.5,3\n1,2", 'line 1: "l.5" is not a number (column x)'),
        ("1.5,3a\n1,2", 'line 1: "3a" is not a number (column y)'),
        ("x,y\n1,2\n#N/A,#N/A", 'line 3: "#N/A" is not a number'),
        ("1 mm,2 mm\n3,4", 'line 1: "1 mm" is not a number'),
        ("point no x y\n1 2 3", "4 names over 3 columns"),
        ("x;y\n1.234;2.500\n950;980", "could mark decimals or thousands"),
        ("x,y\n1,nan", '"nan" is not a number'),
        ("x,y\n1,2\n3", "line 3: a value is missing (column y)"),
        ("x,y,heading\n1,2,3\n3,4,", "line 3: a value is missing (column heading)"),
        ("x,y\n1,2\nTotal,3", 'line 3: "Total"'),
        ("x,y\n1,5,2,5", "line 2: there is a value in column 4"),
        ("x\ty\n1,234\t5", "could mark decimals or thousands (column x)"),
        ("x;y\n1,5;2\n1.234;3", 'line 3: "1.234" has a point among decimal commas'),
        ("x;y\n1.5;2,5", "has a decimal comma, and the table uses the point (column y)"),
        ("1,2,3,4\n5,6,7,8", "4 columns of numbers"),
        ("1,5,5\n2,6,5\n3,7,5\n4,8,5", "3 columns of numbers"),
        ("x,y,x\n1,2,3", "could both be x"),
        ("x (mm),y (m)\n1,2", "x is in mm, and y in m"),
        ("1,2\nx,y\n3,4", "line 1: these numbers stand above the header"),
        ('x,y,note\n1,2,"open\n3,4,\n5,6,', "line 2: a quotation mark opens here"),
        ("x,y\n", "no points"),
        (
            "theta,rho\n0,1\n1.5,1",
            'polar coordinates, and their angle has no unit. Name it "theta (deg)"',
        ),
        ("# theta rho\n0 1\n1.5 1", "polar coordinates"),
        ("Northing;Easting\n1;2\n3;4", 'the header "Northing, Easting" does not say'),
        ("u v\n1 2\n3 4", 'the header "u, v" does not say'),
        ("5,2,0\n3,4,1\n3,5,1.0", "only 0 and 1"),
        ("1\n2", "one column"),
        ("PK\x03\x04", "workbook"),
    ],
)
def test_what_is_wrong_or_ambiguous_is_refused_with_its_place(text, said):
    with pytest.raises(PykinError) as refusal:
        read_points(text.encode(), name="a.csv")
    assert said in str(refusal.value)


def test_a_column_of_numbers_that_is_not_used_is_noted():
    assert read_points(b"x;y;Winkel\n1;2;30").notes == ('Columns not used: "Winkel".',)


def test_the_caller_can_settle_the_decimal_mark():
    assert read_points(b"1,234\t5", decimal=",").points == ((1.234, 5),)
    assert read_points(b"1,234\t5", decimal=".").points == ((1234, 5),)
    assert read_points(b"1.234;950", decimal=",").points == ((1234, 950),)


def test_polar_columns_with_a_unit_are_read():
    table = read_points(b"phi (deg),radius\n90,2\n")
    assert (table.points, "polar" in table.notes[0]) == ((pytest.approx((0, 2)),), True)


@pytest.mark.parametrize(
    "text",
    [
        "name,x,y\nP1,0.5,0.2\nP2,0.6,0.3\nTotal,1.1,0.5",
        "A,0.5,0.2\nB,0.6,0.3\n合计,1.1,0.5",
        "no,x,y\n1,0.5,0.2\n2,0.6,0.3\n,1.1,0.5",
        "no;x;y\n1;0,5;0,2\n2;0,6;0,3\nSumme;1,1;0,5\nMittel;0,55;0,25",
    ],
)
def test_a_row_of_totals_is_left_out_with_a_note(text):
    table = read_points(text.encode())
    assert (table.points, "sums up" in table.notes[-1]) == (((0.5, 0.2), (0.6, 0.3)), True)


def test_a_point_that_happens_to_be_a_sum_or_has_its_own_name_stays():
    for last in "P3,1.1,0.5", "end,1.2,0.1":
        assert len(read_points(f"name,x,y\nP1,0.5,0.2\nP2,0.6,0.3\n{last}".encode()).points) == 3
