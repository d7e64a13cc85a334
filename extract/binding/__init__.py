"""Ties each figure to a concept and to the funds and classes it governs."""
