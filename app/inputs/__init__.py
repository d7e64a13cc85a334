"""Series, flows and portfolios from CSV or xlsx files, as an Italian or English Excel saves them."""

from regolario.inputs.dated import read_flows, read_indices, read_returns, read_unit_values
from regolario.inputs.portfolio import PortfolioFile, read_portfolio

__all__ = [
    "PortfolioFile",
    "read_flows",
    "read_indices",
    "read_portfolio",
    "read_returns",
    "read_unit_values",
]
