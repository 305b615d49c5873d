"""The 1 % rule: which of several densities agree (D4254 9.2.5, 9.4.3 and 10.1.1)."""

from collections.abc import Collection, Mapping
from decimal import Decimal

from benchapp.methods.model import Trial, Trials
from benchapp.methods.quantity import settled, significant

PERCENT = Decimal(1)


def spread(densities: Collection[Decimal]) -> Decimal:
    """The range, in per cent of the mean."""
    return settled((max(densities) - min(densities)) * len(densities) / sum(densities) * 100)


def agreeing(densities: Mapping[int, Decimal]) -> list[int]:
    """The numbers of the largest set of trials that agree; between equals the tightest, then the latest."""
    order = sorted(densities, key=lambda number: (densities[number], number))
    # A set with a gap in this order is never better than the unbroken one of its size with the same top.
    for size in range(len(order), 0, -1):
        sets = [order[start : start + size] for start in range(len(order) - size + 1)]
        tightest, _, best = min(
            (spread([densities[n] for n in each]), sorted(-n for n in each), each) for each in sets
        )
        if tightest <= PERCENT:
            return sorted(best)
    return []


def plot(densities: Mapping[int, Decimal], closest: list[int], *, enough: bool) -> Trials:
    """The trials against a band 1 % wide round the closest set, which counts if it is large `enough`."""
    inside = [densities[number] for number in closest]
    middle, half = (max(inside) + min(inside)) / 2, PERCENT * sum(inside) / len(inside) / 200
    trials = tuple(
        Trial(number, density, significant(density, 4), enough and number in closest)
        for number, density in densities.items()
    )
    return Trials(trials, middle - half, middle + half, PERCENT)


def listed(numbers: Collection[int]) -> str:
    *others, last = map(str, numbers)
    return f"{', '.join(others)} and {last}" if others else last
