import io
import shutil
import subprocess
import zipfile
from datetime import date

import docx
import pytest
from amendments.texts import amendment, pair_diff

from regolario.calc.amendment import assess_amendment
from regolario.web.exports import amendment_memo


@pytest.fixture(scope="module")
def memo():
    assessed = assess_amendment(pair_diff("langhe"), published=date(2026, 2, 2))
    return amendment_memo(assessed, old_name="langhe.md", new_name="langhe-2026.pdf")


def rows(content):
    tables = docx.Document(io.BytesIO(content)).tables
    return [[cell.text for cell in row.cells] for table in tables for row in table.rows]


def runs(content, style):
    paragraphs = docx.Document(io.BytesIO(content)).paragraphs
    return [run.text for paragraph in paragraphs for run in paragraph.runs if run.style.name == style]


def test_the_summary_has_each_change_with_its_effect_and_day(memo):
    assert ["1", "Management fee", "1.28% a year", "1.4% a year", "Adverse", "4 April 2026"] in rows(memo)
    assert ["Old text", "langhe.md, in force from 11 April 2024"] in rows(memo)


def test_the_details_have_quotes_holdings_and_cost(memo):
    details = [": ".join(row) for row in rows(memo) if len(row) == 2]
    assert any(row.startswith("After") and "all'1,40%" in row and "B.3.1, page 2" in row for row in details)
    assert any(row.startswith("Existing holdings: Not spared") for row in details)
    assert "Cost on the sample: −€2.50" in details


def test_the_redline_includes_clauses_that_touch_no_term(memo):
    assert {"1,28", "sette"} <= set(runs(memo, "deleted"))
    assert {"1,40", "cinque"} <= set(runs(memo, "inserted"))


def test_markup_in_a_text_or_a_name_stays_text():
    words = '</w:t><w:fldSimple w:instr="DATE"/> & altre'
    assessed = amendment("iseo.txt", {"Brescia, che": "Brescia & <Milano, che"})
    content = amendment_memo(assessed, old_name=words, new_name="nuovo\x07\ud800.txt")
    assert "& <Milano" in "".join(runs(content, "inserted"))
    assert any(words in row[1] for row in rows(content))
    assert b"<w:fldSimple" not in zipfile.ZipFile(io.BytesIO(content)).read("word/document.xml")


def test_a_memo_on_no_change_says_so():
    assert "No term has changed" in "".join(runs(amendment_memo(amendment("iseo.txt", {})), "plain"))


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
def test_libreoffice_opens_it(memo, tmp_path):
    (tmp_path / "memo.docx").write_bytes(memo)
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "txt", "memo.docx"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    assert "Basis of this memo" in (tmp_path / "memo.txt").read_text("utf-8", errors="replace")
