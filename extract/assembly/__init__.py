"""Weighs the claims into validated terms for each fund and class."""
