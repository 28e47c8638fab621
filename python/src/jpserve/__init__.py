"""Japanese text in, pronunciation out.

>>> import jpserve
>>> jpserve.convert("食べた")
'tabeta'
"""

from ._client import Client
from ._converter import Converter
from ._converter import shared as _shared
from ._types import AccentPhrase, Alternative, Error, Mora, Options, Result, Unread, Word

__all__ = [
    "AccentPhrase",
    "Alternative",
    "Client",
    "Converter",
    "Error",
    "Mora",
    "Options",
    "Result",
    "Unread",
    "Word",
    "convert",
]

convert = _shared.convert
