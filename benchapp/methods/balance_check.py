"""A balance against reference masses, with the lab's tolerance for its class."""

from benchapp.methods.instruments import LAB, grade_of, step_of
from benchapp.methods.method import LONGEST_LIST, SETUP, Feed, Method
from benchapp.methods.model import BALANCE_CLASSES, Field, Kind, Measure, Pick
from benchapp.methods.value import Value, mean, near, of
from benchapp.methods.worksheet import Worksheet

FIELDS = (
    Field("balance", "Balance", Kind.TEXT, group=SETUP, pick=Pick("balance")),
    Field(
        "balance_class",
        "Balance class",
        Kind.CHOICE,
        None,
        tuple(BALANCE_CLASSES),
        group=SETUP,
        hint="If empty, it follows from the readability",
    ),
    Field("mass_set", "Set of masses", Kind.TEXT, group=SETUP, inherited=True, hint="Name or certificate"),
    Field("masses.N.reference", "Reference mass N", Kind.MASS, "g", group="Reference masses", inherited=True),
    Field("masses.N.reading", "Reading N", Kind.MASS, "g"),
)


def procedure(t: Worksheet) -> None:
    name = t.text("balance", required=True)
    grade = t.text("balance_class")
    t.text("mass_set")
    count = max(t.count("masses"), 1)
    errors: list[tuple[Value, Value, int]] = []
    for number in range(1, count + 1):
        at = f"masses.{number}"
        # A reference mass that was taken off the list leaves a gap, which is passed over.
        wanted = t.has(at) or not t.has("masses")
        reference = t.number(f"{at}.reference", required=wanted)
        if not wanted:
            continue
        how = Measure(
            "balance", likely=near(reference, reference / 50, "Is this the right reference mass?"), only=name
        )
        mass = f"the {reference} g mass" if reference.known else "the reference mass"
        instruction = (
            f"With the empty pan at zero, set {mass} in the middle. Do not touch it with bare hands."
        )
        error = t.measure(f"{at}.reading", instruction, how, "reference-mass", LAB, warn=False) - reference
        if not error.known:
            errors.append((error, error, 0))
            continue
        step = step_of(t.inputs[f"{at}.reading"], Kind.MASS)
        its_grade, places = grade or grade_of(step), max(-step.adjusted(), 0) + 1
        allowed = of(t.limits.tolerance(its_grade, reference.exact))
        errors.append((error / allowed * 100, error, places))
        t.result(f"{at}.error", f"Error at {reference} g", error, "g", places=places)
        t.result(f"{at}.tolerance", f"Tolerance at {reference} g", allowed, "g", places=places)
        finding = f"At {reference} g the balance is out by {error} g; class {its_grade} allows ±{allowed} g."
        remedy = "Level, clean and adjust it, then check it again."
        t.require(f"mass_{number}", LAB, abs(error) <= allowed, finding, remedy)
    if count < LONGEST_LIST:
        t.number(f"masses.{count + 1}.reference")

    if mean([share for share, _, _ in errors]).known:
        _, error, places = max(errors, key=lambda each: abs(each[1]))
        t.result("largest_error", "Largest error", error, "g", places=places)
        t.result(
            "tolerance_used",
            "Share of tolerance used",
            max((each[0] for each in errors), key=abs),
            "%",
            places=0,
        )


METHOD = Method(
    "balance-check",
    "Balance check",
    "Lab procedure",
    procedure,
    FIELDS,
    ("tolerance_used", "largest_error"),
    Feed("balance", "balance", {"largest_error": "largest_error", "tolerance_used": "tolerance_used"}),
)
