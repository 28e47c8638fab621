"""Japanese text in, pronunciation out.

>>> import jpserve
>>> jpserve.convert("食べた")
'tabeta'
"""

from ._client import Client
from ._converter import Converter
from ._converter import shared as _shared
from ._types import AccentPhrase, Alternative, Chunk, Error, FuriganaPart, Mora, Options, Result, Unread, UserWord, Word

__all__ = [
    "AccentPhrase",
    "Alternative",
    "Chunk",
    "Client",
    "Converter",
    "Error",
    "FuriganaPart",
    "Mora",
    "Options",
    "Result",
    "Unread",
    "UserWord",
    "Word",
    "chunks",
    "convert",
    "stream",
]

chunks = _shared.chunks
convert = _shared.convert
stream = _shared.stream
