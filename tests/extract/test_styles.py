"""Fictional, model-written regulations in house styles that once went wrong, held to their baseline.

After a gain: regolario evaluate tests/extract/styles --save tests/extract/styles/baseline.json --overwrite
"""

import json
from pathlib import Path

from click.testing import CliRunner

from regolario.cli import main

STYLES = Path(__file__).with_name("styles")


def test_no_value_is_lost_and_none_becomes_false():
    arguments = ["evaluate", str(STYLES), "--against", str(STYLES / "baseline.json"), "--json"]
    report = json.loads(CliRunner().invoke(main, arguments, catch_exceptions=False).stdout)
    assert report["losses"] == []
    assert len(report["documents"]) == len(list(STYLES.glob("*.toml")))
