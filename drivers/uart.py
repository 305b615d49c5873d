"""What a receiver makes of bytes that were sent with other line settings, worked out bit by bit."""

from drivers.line import Line


def _levels(data: bytes, line: Line) -> list[int]:
    levels = []
    for byte in data:
        bits = [byte >> place & 1 for place in range(line.data_bits)]
        parity = {"N": [], "E": [sum(bits) % 2], "O": [1 - sum(bits) % 2]}[line.parity]
        levels += [0, *bits, *parity, *[1] * line.stop_bits]
    return levels


def carry(data: bytes, sender: Line, receiver: Line) -> bytes:
    """The receiver checks neither parity nor stop bits, which is the worst case."""
    levels, bit = _levels(data, sender), sender.baud / receiver.baud
    before_stop = 1 + receiver.data_bits + (receiver.parity != "N")

    def level(moment: float) -> int:
        return levels[int(moment)] if moment < len(levels) else 1

    received, ready = bytearray(), 0.0
    for start in range(len(levels)):
        falls = levels[start] == 0 and (start == 0 or levels[start - 1] == 1)
        if start >= ready and falls and level(start + bit / 2) == 0:
            received.append(sum(level(start + (n + 1.5) * bit) << n for n in range(receiver.data_bits)))
            ready = start + (before_stop + 0.5) * bit
    return bytes(received)
