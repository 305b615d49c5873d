"""Which balances are fit for a weighing, by class and capacity."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal

from benchapp.methods.model import BALANCE_CLASSES, BalanceNeed


@dataclass(frozen=True)
class Balance:
    """Masses are in g; None is what nobody has stated or seen."""

    name: str
    readability: Decimal | None = None
    capacity: Decimal | None = None
    seen: Decimal | None = None  # the step on the wire

    @property
    def step(self) -> Decimal | None:
        """The coarser of the registered readability and the step on the wire."""
        return max((step for step in (self.readability, self.seen) if step is not None), default=None)


@dataclass(frozen=True)
class Choice:
    fit: tuple[Balance, ...]  # the best first
    unfit: Mapping[str, str]  # a balance's name -> why not, as a sentence


def choose(balances: Iterable[Balance], need: BalanceNeed, load: Decimal | None = None) -> Choice:
    """Sort balances into fit and unfit. The finest comes first, then one whose capacity is known."""
    reasons = [(balance, unfitness(balance, need, load)) for balance in balances]
    fit = sorted((b for b, reason in reasons if not reason), key=lambda b: (b.step, b.capacity is None))
    return Choice(tuple(fit), {balance.name: reason for balance, reason in reasons if reason})


def unfitness(balance: Balance, need: BalanceNeed, load: Decimal | None = None) -> str:
    """Why the balance may not serve, or nothing if it may. Ask again with the load once that is seen."""
    size = None if load is None else abs(load)
    grade = need.grade_for(size)
    finest = BALANCE_CLASSES[grade]
    wanted = f"class {grade} ({_mass(finest)} or finer)"
    if balance.step is None:
        return f"The readability of {balance.name} is not known; this weighing needs {wanted}, {need.clause}."
    if balance.step > finest:
        if balance.readability is not None and balance.readability <= finest:
            return (
                f"{balance.name} is sending steps of {_mass(balance.step)}; this weighing needs {wanted}, "
                f"{need.clause}. Check its unit and range."
            )
        return f"{balance.name} reads to {_mass(balance.step)}; this weighing needs {wanted}, {need.clause}."
    least = max(
        (m for m in (need.capacity, need.load if size is None else size) if m is not None), default=None
    )
    if balance.capacity is not None and least is not None and balance.capacity < least:
        return (
            f"{balance.name} carries {_mass(balance.capacity)}; this weighing needs {wanted} "
            f"with a capacity of at least {_mass(least)}, {need.clause}."
        )
    # An empty mold has no net load to resolve; that is the gate's to refuse, not the balance's fault.
    net = 0 if size is None or need.net_of is None else size - need.net_of
    if 0 < net < 1000 * balance.step:
        return (
            f"{balance.name} reads to {_mass(balance.step)}; this weighing needs 0.1 % of the soil's mass "
            f"({_mass(Decimal(net) / 1000)} or finer), {need.clause}."
        )
    return ""


def _mass(grams: Decimal) -> str:
    if grams >= 1000 and grams % 100 == 0:
        return f"{(grams / 1000).normalize():f} kg"
    return f"{Decimal(f'{grams:.6g}').normalize():f} g"
