"""The errors that a user is meant to read."""


class RegolarioError(Exception):
    """Bad input or a refusal; the message is one line that names the cause."""


class UnreadableFile(RegolarioError):
    """A file that cannot be read; the message names the file and the cause."""


class NotARegulation(UnreadableFile):
    """A readable file that is not a fund regulation."""
