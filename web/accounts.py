"""Named accounts. They live in a file beside the database, where no page or query can reach them."""

import hashlib
import json
import os
import re
import secrets
import tempfile
import unicodedata
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Self

from regolario.schema import RegolarioError

SHORTEST_PASSWORD = 10

_LOGIN = re.compile(r"\w[\w.@-]{0,63}")
_LONGEST_NAME = 100


@dataclass(frozen=True)
class Account:
    """`name` signs the account's corrections."""

    login: str
    name: str
    read_only: bool
    salt: str
    digest: str

    @property
    def stamp(self) -> str:
        """Kept in the cookie. It changes with the password, which so ends every earlier sign-in."""
        return hashlib.sha256(self.salt.encode()).hexdigest()[:16]


def _digest(password: str, salt: str) -> str:
    typed = unicodedata.normalize("NFKC", password.strip()).encode(errors="replace")
    return hashlib.scrypt(typed, salt=salt.encode(), n=2**15, r=8, p=3, maxmem=2**26).hex()


@dataclass(frozen=True)
class Accounts:
    """The file is read at each use, so that a running server follows it."""

    path: Path

    @classmethod
    def beside(cls, database: Path) -> Self:
        return cls(database.with_name(f"{database.name}.accounts"))

    def all(self) -> dict[str, Account]:
        try:
            return {entry["login"]: Account(**entry) for entry in json.loads(self.path.read_bytes())}
        except FileNotFoundError:
            return {}
        except OSError as error:
            raise RegolarioError(f"{self.path.name}: cannot be read ({error.strerror})") from None
        except (ValueError, TypeError, KeyError):
            raise RegolarioError(
                f"{self.path.name}: this list of accounts is damaged; delete it and add the accounts again"
            ) from None

    def get(self, login: str) -> Account:
        if account := self.all().get(login.casefold()):
            return account
        raise RegolarioError(f"there is no account '{login}'")

    def verify(self, login: str, password: str) -> Account | None:
        account = self.all().get(login.strip().casefold())
        # An unknown login takes as long as a wrong password.
        digest = _digest(password, account.salt if account else "")
        return account if account and secrets.compare_digest(digest, account.digest) else None

    def put(self, login: str, password: str, *, name: str = "", read_only: bool = False) -> Account:
        """Add the account, or replace the one with this login."""
        if not _LOGIN.fullmatch(login) or login.casefold() == "root":
            raise RegolarioError(
                f"'{login}' cannot be a login: use letters, digits and . _ - @, but not 'root'"
            )
        if len(password.strip()) < SHORTEST_PASSWORD:
            raise RegolarioError(f"a password has at least {SHORTEST_PASSWORD} characters")
        name = " ".join(name.split()) or login
        if len(name) > _LONGEST_NAME or not name.isprintable():
            raise RegolarioError(f"a name is plain text of at most {_LONGEST_NAME} characters")
        salt = secrets.token_hex(16)
        account = Account(login.casefold(), name, read_only, salt, _digest(password, salt))
        self._write(self.all() | {account.login: account})
        return account

    def remove(self, login: str) -> None:
        gone = self.get(login).login
        self._write({key: account for key, account in self.all().items() if key != gone})

    def _write(self, accounts: dict[str, Account]) -> None:
        try:
            # Only its owner can read a temporary file, and the rename is all or nothing.
            with tempfile.NamedTemporaryFile("w", dir=self.path.parent, delete=False) as draft:
                json.dump([asdict(account) for account in accounts.values()], draft, indent=1)
            os.replace(draft.name, self.path)
        except OSError as error:
            raise RegolarioError(f"{self.path}: cannot be written ({error.strerror})") from None
