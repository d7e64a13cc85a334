import pytest
from readers.drawn import PROSE, cells, contents, lines, read, rule, ruled, text, wrapped

from regolario.extract.document import Kind

HEADER = ["Fondo", "Classe A", "Classe I"]
ROWS = [["Alfa Breve", "0,80%", "0,40%"], ["Alfa Misto", "1,20%", ""], ["Alfa Azioni", "nessuna", "0,90%"]]
XS = [60, 220, 320]


def with_rules(y, rows):
    return ruled([*XS, 420], y, rows)


def without_rules(y, rows):
    return cells(XS, y, rows)


def with_horizontal_rules(y, rows):
    return cells(XS, y, rows) + "".join(
        rule(56, y + 5 + 18 * n, 420, y + 5 + 18 * n) for n in range(len(rows))
    )


DESIGNS = pytest.mark.parametrize("table", [with_rules, without_rules, with_horizontal_rules])


@DESIGNS
def test_a_table_between_paragraphs(table):
    page = text(60, 200, "Le aliquote:") + table(222, [HEADER, *ROWS]) + text(60, 300, "Sono annue.")
    assert contents(read(page)) == ["Le aliquote:", [HEADER, *ROWS], "Sono annue."]


@DESIGNS
@pytest.mark.parametrize("repeated", [[], [HEADER]])
@pytest.mark.parametrize("cut", [0, 1, 2])
def test_a_table_cut_by_a_page_is_one_table(table, repeated, cut):
    document = read(
        wrapped(60, 600, PROSE + ":") + table(700, [HEADER, *ROWS[:cut]]), table(160, repeated + ROWS[cut:])
    )
    assert contents(document)[1:] == [[HEADER, *ROWS]]
    assert document.page_at(document.text.index("0,90%")) == 2


@DESIGNS
def test_a_header_repeated_at_the_top_of_many_pages_is_kept_once(table):
    rows = [[f"Fondo {letter}", f"1,{n:02}%", f"0,{n:02}%"] for n, letter in enumerate("ABCDEFGHIJKL")]
    document = read(*(table(60, [HEADER, *rows[n : n + 2]]) for n in range(0, 12, 2)))
    assert contents(document) == [[HEADER, *rows]]


@pytest.mark.parametrize("has_rules", [True, False])
def test_merged_headers_cover_their_columns_and_rows(has_rules):
    page = text(64, 209, "Fondo") + text(262, 200, "Provvigione")
    page += cells([224, 324], 218, [["minima", "massima"]]) + cells([64, 224, 324], 236, ROWS[:1])
    if has_rules:
        page += "".join(rule(60, y, 420, y) for y in (188, 224, 242)) + rule(220, 206, 420, 206)
        page += "".join(rule(x, 188, x, 242) for x in (60, 220, 420)) + rule(320, 206, 320, 242)
    document = read(page)
    assert contents(document) == [
        [["Fondo", "Provvigione", "Provvigione"], ["Fondo", "minima", "massima"], ROWS[0]]
    ]
    assert document.blocks[0].rows[0][1] == document.blocks[0].rows[0][2]


@pytest.mark.parametrize("drop", [0, 6])
def test_cells_of_several_lines_hung_from_the_top_or_centred(drop):
    page = cells(XS, 200, [HEADER]) + lines(60, 218, ["Alfa Obbligazionario Euro", "Breve Termine"])
    page += cells(XS[1:], 218 + drop, [["0,80%", "0,40%"]]) + cells(XS, 248, ROWS[2:])
    assert contents(read(page)) == [
        [HEADER, ["Alfa Obbligazionario Euro Breve Termine", "0,80%", "0,40%"], ROWS[2]]
    ]


def test_a_cell_centred_on_three_rows_covers_them():
    page = cells(XS, 200, [["Fondo", "Classe", "Aliquota"]]) + text(60, 236, "Alfa")
    page += cells(XS[1:], 218, [["A", "1,00%"], ["B", "0,80%"], ["C", "0,60%"]])
    page += cells(XS, 272, [["Beta", "A", "2,00%"]])
    assert [row[0] for row in contents(read(page))[0]] == ["Fondo", "Alfa", "Alfa", "Alfa", "Beta"]


def test_rows_with_no_rules_between_them_in_a_ruled_frame():
    frame = "".join(rule(56, y, 420, y) for y in (188, 206, 260))
    frame += "".join(rule(x, 188, x, 260) for x in (56, 216, 316, 420))
    assert contents(read(frame + cells(XS, 200, [HEADER, *ROWS]))) == [[HEADER, *ROWS]]


def test_short_side_labels_make_a_table():
    page = lines(60, 200, ["Valore della", "quota"]) + wrapped(170, 200, PROSE + ".", 75)
    page += text(60, 250, "Depositario") + text(170, 250, "Banca Alfa S.p.A.")
    assert contents(read(page)) == [
        [["Valore della quota", PROSE + "."], ["Depositario", "Banca Alfa S.p.A."]]
    ]


def test_numbered_side_labels_head_their_clauses_and_tables_across_pages():
    first = lines(60, 600, ["Art. 1", "Valore della quota"], bold=True) + wrapped(170, 600, PROSE + ".", 75)
    first += text(60, 700, "Art. 2 Spese", bold=True) + wrapped(170, 700, PROSE, 75)
    second = text(170, 160, "e le aliquote che seguono:") + cells([175, 300, 400], 185, [HEADER, *ROWS])
    document = read(first, second)
    assert contents(document) == [
        "Art. 1 Valore della quota",
        PROSE + ".",
        "Art. 2 Spese",
        PROSE + " e le aliquote che seguono:",
        [HEADER, *ROWS],
    ]
    assert document.blocks[2].kind is Kind.HEADING


def test_a_row_cut_by_a_page_keeps_its_whole_name():
    first = with_rules(740, [HEADER, ["Alfa Obbligazionario Euro Breve", "0,80%", "0,40%"]])
    second = with_rules(90, [["Termine", "", ""], ROWS[2]])
    assert contents(read(first, second)) == [
        [HEADER, ["Alfa Obbligazionario Euro Breve Termine", "0,80%", "0,40%"], ROWS[2]]
    ]


def test_rows_whose_rules_are_out_of_line_share_their_columns():
    upper, lower = [["Periodo", "Aliquota"], ["Primo anno", "3%"]], [["Secondo anno", "2%"], ["Oltre", "1%"]]
    assert contents(read(ruled([60, 300, 420], 200, upper) + ruled([60, 160, 220], 236, lower))) == [
        upper + lower
    ]


@pytest.mark.parametrize(("above", "below"), [("50.000.00", "0"), ("14.12.202", "4")])
def test_a_figure_too_wide_for_its_cell_is_whole(above, below):
    page = ruled([60, 160, 220], 200, [["Voce", "Valore"], ["Soglia", above]], pitch=30) + text(
        164, 242, below
    )
    assert contents(read(page)) == [[["Voce", "Valore"], ["Soglia", above + below]]]


def test_a_centred_header_stands_over_its_short_cells():
    rows = [["Durata", "5 anni"], ["Valuta", "Euro"]]
    header = text(60, 200, "Voce", bold=True) + text(330, 200, "Contenuto", bold=True)
    assert contents(read(header + cells([60, 180], 218, rows))) == [[["Voce", "Contenuto"], *rows]]


def test_a_header_of_two_lines_in_a_frame_that_lost_its_inner_rules():
    rows = [["Alfa", "0,80%"], ["Beta", "1,20%"], ["Gamma", "1,50%"]]
    frame = ruled([60, 160, 230], 200, [["Fondo", "Commissione"]], pitch=90) + text(164, 212, "annua")
    assert contents(read(frame + cells([64, 164], 230, rows))) == [[["Fondo", "Commissione annua"], *rows]]
