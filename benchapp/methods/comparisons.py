"""Comparisons between finished tests. They advise, and never fail a test."""

from collections.abc import Sequence
from decimal import Decimal

from benchapp.methods import agreement
from benchapp.methods.instruments import LAB
from benchapp.methods.model import Check, Outcome, Trials
from benchapp.methods.quantity import decimals, settled


def replicates(densities: Sequence[Decimal]) -> tuple[Trials, Check]:
    """The 1 % rule across the densities of replicate D7263 specimens, which are numbered from 1."""
    numbered = dict(enumerate(densities, 1))
    agreed = agreement.agreeing(numbered)
    message = f"The {len(numbered)} specimens span {decimals(agreement.spread(densities), 2)} %."
    if len(numbered) < 2:
        message = "There is only one specimen, and nothing to compare it with."
    elif 1 < len(agreed) < len(numbered):
        message += f" Only {agreement.listed(agreed)} agree within 1 %."
    outcome = Outcome.PASS if 1 < len(agreed) == len(numbered) else Outcome.WARN
    check = Check("replicates", LAB, outcome, f"{message} D7263 sets no limit, so 1 % is only a guide.")
    return agreement.plot(numbered, agreed, enough=len(agreed) > 1), check


def two_results(first: Decimal, second: Decimal, *, same_operator: bool) -> Check:
    """Two minimum index densities of one sample, in Mg/m³, against the acceptable range of two results."""
    apart = settled(abs(first - second) * Decimal("62.428"))
    most, who = (Decimal("1.4"), "for one operator") if same_operator else (Decimal("6.9"), "between labs")
    message = (
        f"The two results differ by {decimals(apart, 2)} lbf/ft³. The acceptable range {who} is {most} "
        f"lbf/ft³ ({decimals(most / Decimal('62.428'), 3)} Mg/m³), as found for a uniform sand by method A."
    )
    return Check(
        "two_results", "D4254 12.1, table 3", Outcome.PASS if apart <= most else Outcome.WARN, message
    )
