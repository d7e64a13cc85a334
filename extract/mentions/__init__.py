"""Finding figures and concepts in the text."""
