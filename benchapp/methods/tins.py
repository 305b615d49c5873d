"""Water content wherever a method needs it: typed, or by drying soil in tins."""

from dataclasses import dataclass, replace
from decimal import Decimal

from benchapp.methods.instruments import LAB
from benchapp.methods.model import BalanceNeed, Field, Kind, Measure, Pick
from benchapp.methods.quantity import LEAST, MASS_OR_NONE
from benchapp.methods.value import UNKNOWN, Value, between, mean, near, of
from benchapp.methods.worksheet import Worksheet

GROUP = "Water content"
WETTEST = 3000  # per cent; a fibrous peat comes near it
ANY_WATER = between(0, WETTEST, f"It must be from 0 to {WETTEST} %.")
OVEN = "in the oven at 110 ± 5 °C"


def fine_balance(clause: str, *, tare: Value = UNKNOWN, specimen: Value = UNKNOWN) -> BalanceNeed:
    """GP1 for up to 200 g of soil and GP2 above. Until `specimen` is known, it is the load less `tare`."""
    if specimen.known:
        load = specimen + tare.otherwise(0)
        return BalanceNeed("GP2", clause, None, (Decimal(200), "GP1"), specimen.or_none, load.or_none)
    return BalanceNeed("GP2", clause, light=(200 + tare.otherwise(0).exact, "GP1"))


@dataclass(frozen=True)
class WaterContent:
    """One water content of a method. `prefix` starts its fields' names where a method has several."""

    prefix: str = ""
    soil: str = "moist soil"  # what goes in the tin
    balance_clause: str = LAB
    rough: bool = False  # it is reported to 1 %, which needs less soil and no fine balance
    drying: str = OVEN
    group: str = GROUP
    whole: bool = False  # the whole specimen is meant to go in the tin

    @property
    def path(self) -> str:
        return f"{self.prefix}water_content"

    @property
    def tins(self) -> str:
        return f"{self.prefix}tins"

    def _label(self, words: str) -> str:
        return f"{self.prefix.replace('_', ' ')}{words}".capitalize().replace("in n", "in N")

    @property
    def fields(self) -> tuple[Field, ...]:
        tin, label, group = f"{self.tins}.N", self._label("tin N"), self.group
        typed, pick = "If known", Pick("tin", {f"{tin}.tare": "tare"})
        return (
            Field(
                self.path,
                self._label("water content"),
                Kind.PERCENT,
                "%",
                hint=typed,
                group=group,
                within=ANY_WATER,
            ),
            Field(
                f"{self.prefix}tin_count", self._label("tins used"), Kind.COUNT, group=group, inherited=True
            ),
            Field(f"{tin}.name", label, Kind.TEXT, hint="Its name", group=group, pick=pick),
            Field(f"{tin}.tare", f"{label}, empty", Kind.MASS, "g", within=MASS_OR_NONE),
            Field(f"{tin}.wet", f"{label}, wet", Kind.MASS, "g"),
            Field(f"{tin}.dry", f"{label}, dry", Kind.MASS, "g"),
            Field(f"{tin}.redried.N", f"{label}, redried N", Kind.MASS, "g"),
        )

    def find(
        self,
        t: Worksheet,
        *,
        particle: Value = UNKNOWN,
        specimen: Value = UNKNOWN,
        needed: bool = False,
        weigh: bool = True,
    ) -> Value:
        """Asks for the water content, in per cent.

        `specimen` is a mass on the bench that must not pass for a tin. A sheet with neither tins nor
        a value is refused if `needed`. Without `weigh`, tins are used only if the sheet has them.
        """
        weighed = t.has(self.tins)
        given = t.number(self.path, required=needed and not weigh and not weighed)
        if not t.either(self.path, self.tins):
            given = UNKNOWN
        if not weighed and (t.has(self.path) or not weigh):
            return given
        if needed and not weighed:
            t.need(self.path, self._label("water content, or tins to find it by"))
        numbers = t.how_many(f"{self.prefix}tin_count", self.tins)
        tins: list[_Tin] = []
        for number in numbers:
            tins.append(_Tin(self, t, number, tins[-1] if tins else None))
            tins[-1].fill(specimen, whole=self.whole and len(numbers) == 1)
        contents = [tin.dry() for tin in tins]
        water = t.average(contents, self._label("tins").lower())
        if len(tins) > 1:
            for number, content in zip(numbers, contents, strict=True):
                label = self._label(f"tin {number}, water content")
                t.result(f"{self.tins}.{number}.water_content", label, content, "%", places=2)
        self._check(t, tins, contents, particle)
        return UNKNOWN if t.has(self.path) else water

    def _check(self, t: Worksheet, tins: list["_Tin"], contents: list[Value], particle: Value) -> None:
        if not mean(contents).known:
            finding = f"The {self._label('water content').lower()} is not in yet."
            remedy = "The results that need it follow once every tin has been weighed dry."
            t.advise(self.path, "D2216", False, finding, remedy, pending=True)
        elif len(contents) > 1:
            spread, most = max(contents) - min(contents), t.limits.tin_spread_percent
            finding = (
                f"The tins' water contents span {spread.beside(most)} points; the lab expects {most} at most."
            )
            t.advise(
                f"{self.prefix}tins_agree", LAB, spread <= most, finding, "Look for swapped tins or lids."
            )
        if masses := [tin.soil for tin in tins if tin.soil.known]:
            least = self._least_soil(t, particle)
            finding = f"The least moist soil in a tin is {min(masses)} g; the lab asks for {least} g."
            t.advise(
                f"{self.prefix}tin_mass", LAB, min(masses) >= least, finding, "Use more if there is more."
            )

    def _least_soil(self, t: Worksheet, particle: Value) -> Decimal:
        lab = t.limits
        rows = (
            ("2", lab.soil_2mm_g, lab.field_soil_4_75mm_g),
            ("4.75", lab.soil_4_75mm_g, lab.field_soil_4_75mm_g),
            ("9.5", lab.soil_9_5mm_g, lab.field_soil_9_5mm_g),
            ("19", lab.soil_19mm_g, lab.field_soil_19mm_g),
            ("37.5", lab.soil_37_5mm_g, lab.field_soil_37_5mm_g),
            ("Infinity", lab.soil_75mm_g, lab.field_soil_75mm_g),
        )
        return next(
            rough if self.rough else fine for size, fine, rough in rows if not particle > Decimal(size)
        )


class _Tin:
    """One tin's weighings. The tin before it tells what to expect, so that swapped tins are noticed."""

    def __init__(self, of_what: WaterContent, t: Worksheet, number: int, before: "_Tin | None") -> None:
        self.of, self.t, self.before = of_what, t, before
        self.path = f"{of_what.tins}.{number}"
        self.name = t.text(f"{self.path}.name")
        self.called = f"tin {self.name or number}"
        self.tare = self.wet = self.soil = self.content = UNKNOWN

    def _balance(self, soil: Value) -> Measure:
        need = fine_balance(self.of.balance_clause, tare=self.tare, specimen=soil)
        return Measure(
            "balance", balance=replace(need, light=None) if self.of.rough else need, container=self.name
        )

    def fill(self, specimen: Value, *, whole: bool) -> None:
        t, tare, wet = self.t, f"{self.path}.tare", f"{self.path}.wet"
        needed = t.has(tare, wet, f"{self.path}.dry")
        heaviest = min(of(t.limits.heaviest_tin_g), specimen * Decimal("0.9"))
        if self.before and self.before.soil.known:
            heaviest = self.before.tare + min(self.before.tare, self.before.soil) / 2
        how = self._balance(t.value(wet) - t.value(tare))
        likely = between(1, heaviest, "That is not the usual mass of an empty tin. Is it empty?")
        how = replace(how, possible=between(LEAST, None, "It must be above zero."), likely=likely)
        if net := t.is_nothing(tare):
            # Zero may be typed, for masses that are net, but is never taken from an empty pan.
            how = replace(how, possible=None, likely=between(1, None, "The soil's masses must then be net."))
        instruction = f"Weigh {self.called} empty and dry, with its lid."
        self.tare = t.measure(tare, instruction, how, "tin-empty", "D2216", needed=needed, warn=net)

        how = replace(
            self._balance(UNKNOWN),
            possible=between(self.tare.otherwise(0) + LEAST, None, "It must be heavier than the empty tin."),
            likely=between(self.tare + 5, None, "That is hardly more than the empty tin. Is the soil in it?"),
            expected=(self.tare + specimen).or_none if whole else None,
        )
        instruction = (
            f"Put {self.of.soil} in {self.called}, close it and weigh it. Then dry it {self.of.drying}."
        )
        self.wet = t.measure(wet, instruction, how, "tin-wet", "D2216", needed=needed, warn=False)
        self.soil = self.wet - self.tare

    def _dry_at(self, content: Value | Decimal | int) -> Value:
        return self.tare + self.soil / (1 + of(content) / 100)

    def dry(self) -> Value:
        t = self.t
        likely = between(
            self._dry_at(200), self._dry_at(Decimal("0.2")), "Is this the right tin, and is it dry?"
        )
        if self.before and self.before.content.known:
            other, by = self.before.content, t.limits.tin_spread_percent
            driest = self._dry_at(max(other - by, other / 4))
            likely = between(
                self._dry_at(other + by), driest, "That differs from the last tin. Is it the right one?"
            )
        lightest = self._dry_at(WETTEST).otherwise(self.tare.otherwise(0) + LEAST)
        possible = between(
            lightest, self.wet, "Dry, it must weigh more than the empty tin and no more than wet."
        )
        how = replace(
            self._balance(self.soil),
            possible=possible,
            likely=likely,
            after_oven=True,
            expected=self._dry_at(20).or_none,
        )
        instruction = f"Take {self.called} from the oven, close it, let it cool and weigh it."
        dry = t.measure(f"{self.path}.dry", instruction, how, "tin-dry", "D2216", needed=False, warn=False)
        dry = self._redry(dry, how)
        self.content = (self.wet - dry) / (dry - self.tare) * 100
        return self.content

    def _redry(self, dry: Value, how: Measure) -> Value:
        """The last dry weighing, after any further spells in the oven."""
        t, again, earlier = self.t, f"{self.path}.redried", UNKNOWN
        instruction = f"To show constant mass, dry {self.called} for longer, let it cool and weigh it again."
        for number in range(1, t.count(again) + 2):
            path = f"{again}.{number}"
            if t.method.field(path):
                likely = near(
                    dry, (dry - self.tare) / 20, "That is far from its last weighing. Is it the right tin?"
                )
                mass = t.measure(
                    path,
                    instruction,
                    replace(how, likely=likely, expected=dry.or_none),
                    "tin-dry",
                    "D2216",
                    optional=True,
                    warn=False,
                )
                if t.has(path) and dry.known:
                    earlier, dry = dry, mass
        change, most = abs(earlier - dry) / (dry - self.tare) * 100, t.limits.constant_mass_percent
        if change.known:
            finding = (
                f"Redrying changed {self.called}'s soil by {change.beside(most)} %; {most} % is constant."
            )
            name = "constant_mass_" + self.path.replace(".", "_")
            t.advise(name, LAB, change <= most, finding, "Dry it for longer and weigh it again.")
        return dry
