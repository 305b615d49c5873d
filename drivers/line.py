"""Serial line settings."""

from dataclasses import dataclass

HANDSHAKES = ("none", "xonxoff", "rtscts")
FRAMINGS = ("8N1", "8N2", "8E1", "8O1", "7E1", "7E2", "7O1", "7O2", "7N1", "7N2")


@dataclass(frozen=True)
class Line:
    baud: int = 9600
    #: Data bits, parity and stop bits, as the manuals write them.
    framing: str = "8N1"
    handshake: str = "none"
    dtr: bool = True
    rts: bool = True

    @property
    def data_bits(self) -> int:
        return int(self.framing[0])

    @property
    def parity(self) -> str:
        return self.framing[1]

    @property
    def stop_bits(self) -> int:
        return int(self.framing[2])

    def __str__(self) -> str:
        return f"{self.baud} {self.framing}"


def with_parity(data: bytes, framing: str) -> bytes:
    """Text in a framing, as an 8N1 port sends or receives it: with 7 data bits, parity takes bit 7."""
    if framing[0] == "8":
        return data
    top = {"E": (0, 0x80), "O": (0x80, 0), "N": (0x80, 0x80)}[framing[1]]
    return bytes(byte | top[byte.bit_count() % 2] for byte in without_parity(data))


def without_parity(data: bytes) -> bytes:
    return bytes(byte & 0x7F for byte in data)


def hidden_framing(data: bytes) -> str | None:
    """The 7-bit framing that makes text of these bytes, if they are not text as they stand."""
    text = without_parity(data)
    if text == data or not is_text(text) or len(set(text)) < 4:
        return None
    return next((name for name in ("7E1", "7O1", "7N2") if with_parity(text, name) == data), None)


def is_text(data: bytes) -> bool:
    return all(0x20 <= byte < 0x7F or byte in b"\r\n" for byte in data)
