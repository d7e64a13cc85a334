"""Regolario: Italian fund regulations as checked, executable terms."""
