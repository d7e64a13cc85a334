"""What a rule reads at one place, before it is weighed against the rest of the document."""

from dataclasses import dataclass, field
from enum import IntEnum
from typing import Any

from regolario.extract.binding.passage import Frame
from regolario.extract.binding.scope import Scope, Selection
from regolario.extract.binding.site import Site
from regolario.extract.document import Span

EVERYWHERE = Scope(Selection(), Selection())


class Strength(IntEnum):
    """A FALLBACK yields to any other claim; a WEAK one only to a FIRM one of the same scope.

    An EXCEPTION, written as such, prevails whatever the scope of the rule.
    """

    FALLBACK = 0
    WEAK = 1
    FIRM = 2
    EXCEPTION = 3


@dataclass(slots=True, eq=False)
class Claim:
    """A value of None says that the term does not apply.

    `part` tells apart the rows or addends of a term that is put together from several claims.
    `uses` are other figures that the claim accounts for, and `quote` replaces the passage's own.
    `definition` is where the figure stands when the site only has its defined name.
    An `inferred` claim comes from no rule. A `doubt` is never a value: it puts a wider claim in conflict.
    """

    term: str
    value: Any
    site: Site
    strength: Strength = Strength.FIRM
    part: Any = None
    uses: Frame = field(default_factory=list)
    quote: Span | None = None
    scope: Scope | None = None
    definition: Site | None = None
    inferred: bool = False
    doubt: bool = False

    @property
    def span(self) -> Span:
        return self.quote or self.site.passage.quote
