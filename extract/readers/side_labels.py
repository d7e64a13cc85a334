"""Text set in a wide column, with the title of each clause in the margin beside it."""

from collections import Counter

_NARROWEST_MARGIN = 12
_SHARE_OF_LINES = 0.25


def _margin(lines: list[str]) -> int | None:
    indents = Counter(len(line) - len(line.lstrip()) for line in lines if len(line.strip()) > 40)
    for width, count in indents.most_common(2):
        if width >= _NARROWEST_MARGIN and count > _SHARE_OF_LINES * sum(map(bool, lines)):
            return width
    return None


def with_labels_as_headings(lines: list[str]) -> list[str]:
    """The labels become Markdown headings, and the column moves to the left edge."""
    width = _margin(lines)
    if width is None:
        return lines
    moved: list[str] = []
    heading = None
    for line in lines:
        label, body = line[:width].strip(), line[width:]
        in_two_columns = line[width - 2 : width].isspace() and not body.startswith(" ")
        if label and not in_two_columns and (heading is None or len(line) > width):
            moved.append(line)
            heading = None
            continue
        if label and heading is None:
            heading = len(moved)
            moved.append(f"###### {label}")
        elif label and heading is not None:
            moved[heading] += f" {label}"
        else:
            heading = None
        moved.append(body)
    return moved
