"""Whatever is asked, the answer is a page that explains itself and never a fault."""

import pytest

from regolario.web.calculators import CALCULATORS

ODD_VALUES = ("0", "-1", "9" * 30, "999999999", "\x00'\"<%", "1:", "31/12/2200", "0,0001")


@pytest.mark.parametrize(
    ("path", "status", "words"),
    [
        ("/fund/999", 404, "No fund has the number 999"),
        ("/fund/abc", 404, "no page at this address"),
        ("/fund/1?document=999", 404, "No stored document"),
        ("/fund/1?as_of=ieri", 400, "is not a date"),
        ("/fund/1/term/colour", 404, "no term named"),
        ("/fund/1/term/manager?class=Z", 404, "has no class 'Z'"),
        ("/?fund_kind=x", 400, "choose from"),
        ("/?page=x", 400, "whole number"),
        ("/compare?fund=aurora", 400, "fits several funds"),
        ("/compare/cost", 400, "Choose the funds"),
        ("/compare/cost?fund=1&years=500", 400, "years"),
        ("/compare/export/pdf?fund=1", 404, "no export named"),
        ("/calculate/tax", 404, "no calculator named"),
        ("/document/1/clause/9999", 404, "no clause"),
        ("/document/1/clause/1?mark=a-b", 400, "two offsets"),
        ("/document/1/page/1.png", 404, "cannot be shown"),
        ("/document/4/page/99.png", 404, "cannot be shown"),
        ("/amendments/1", 404, "amends nothing"),
        ("/amendments/3?from=1", 400, "earlier text"),
        ("/review/999", 404, "No stored document"),
        ("/review/1/term", 405, "does not take"),
    ],
)
def test_a_wrong_address_says_what_is_wrong(visitor, path, status, words):
    page = visitor.get(path)
    assert page.status == status
    assert words in page.text


_ORDER = {"fund": "2:A", "amount": "5000", "received": "2026-04-23 10:00", "nav": "10"}
_INPUTS = {
    "subscribe": _ORDER,
    "redeem": _ORDER,
    "switch": _ORDER | {"to": "1:A", "target_nav": "5"},
    "plan": {"fund": "2:A", "instalment": "500", "count": "60", "start": "2026-01-02"},
    "simulate": {"fund": "1:A", "net_assets": "1000000", "gross": "3", "start": "2026-01-02", "years": "1"},
}


@pytest.mark.parametrize(
    ("path", "given", "names"),
    [
        ("/", {}, "q manager fee page"),
        ("/fund/1/term/manager", {}, "document as_of class"),
        ("/compare", {"fund": "1:A"}, "fund find as_of"),
        (
            "/compare/cost",
            {"fund": "1:A", "years": "1"},
            "amount years gross_return_pct index_return_pct as_of",
        ),
        ("/search", {"q": "fondo"}, "q fund page"),
        ("/review", {}, "find page"),
        ("/amendments", {}, "find page"),
        ("/amendments/3", {}, "from published"),
        ("/document/1/clause/1", {}, "mark"),
        ("/calculate/subscribe", _ORDER, "fund class set.entry_fee_pct set.x convention.unit_decimals"),
        *(
            (f"/calculate/{name}", given, " ".join(f.name for f in CALCULATORS[name].fields if f.parse))
            for name, given in _INPUTS.items()
        ),
    ],
)
def test_no_parameter_causes_a_fault(visitor, path, given, names):
    assert visitor.get(path, **given).status == 200
    asked = [(name, value) for name in names.split() for value in ODD_VALUES]
    assert [(n, v) for n, v in asked if visitor.get(path, **given | {n: v}).status >= 500] == []


def test_no_field_of_a_decision_causes_a_fault(reviewer):
    given = {"term": "gate_pct", "value": "5", "target": "1:A", "clause": "3"}
    names = (*given, "action", "reading", "quote", "finding", "back")
    asked = [(name, value) for name in names for value in ODD_VALUES[::2]]
    assert [(n, v) for n, v in asked if reviewer.post("/review/1/term", **given | {n: v}).status >= 500] == []
