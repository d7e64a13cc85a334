"""From a file to a Regulation. Importing this package loads neither spaCy nor a PDF library."""
