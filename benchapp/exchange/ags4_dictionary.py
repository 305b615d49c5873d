"""The part of the AGS 4.1.1 dictionary that results are written with. Headings must keep this order."""

from benchapp.exchange.ags4_syntax import Heading


def _text(names: str) -> tuple[Heading, ...]:
    return tuple(map(Heading, names.split()))


def _density(name: str) -> Heading:
    return Heading(name, "2DP", "Mg/m3")


_LOCATION = Heading("LOCA_ID", "ID")
_SAMPLE = (
    _LOCATION,
    Heading("SAMP_TOP", "2DP", "m"),
    Heading("SAMP_REF"),
    Heading("SAMP_TYPE", "PA"),
    Heading("SAMP_ID", "ID"),
)
_SPECIMEN = (*_SAMPLE, Heading("SPEC_REF"), Heading("SPEC_DPTH", "2DP", "m"), Heading("SPEC_DESC"))

GROUPS = {
    "PROJ": (Heading("PROJ_ID", "ID"), Heading("PROJ_NAME")),
    "TRAN": (
        Heading("TRAN_ISNO"),
        Heading("TRAN_DATE", "DT", "yyyy-mm-dd"),
        *_text("TRAN_PROD TRAN_STAT TRAN_DESC TRAN_AGS TRAN_RECV TRAN_DLIM TRAN_RCON TRAN_REM"),
    ),
    "LOCA": (_LOCATION,),
    "SAMP": _SAMPLE,
    "LDEN": (
        *_SPECIMEN,
        Heading("LDEN_TYPE", "PA"),
        Heading("LDEN_COND", "PA"),
        Heading("LDEN_MC", "X", "%"),
        _density("LDEN_BDEN"),
        _density("LDEN_DDEN"),
        *_text("LDEN_REM LDEN_METH TEST_STAT LDEN_DEV"),
    ),
    "RELD": (
        *_SPECIMEN,
        _density("RELD_DMAX"),
        _density("RELD_DMIN"),
        *_text("RELD_REM RELD_METH TEST_STAT RELD_DEV"),
    ),
    "LNMC": (*_SPECIMEN, Heading("LNMC_MC", "X", "%"), *_text("LNMC_REM LNMC_METH TEST_STAT LNMC_DEV")),
    "IDEN": (
        _LOCATION,
        Heading("IDEN_DPTH", "2DP", "m"),
        Heading("IDEN_TESN"),
        Heading("IDEN_DATE", "DT", "yyyy-mm-dd"),
        Heading("IDEN_TYPE", "PA"),
        _density("IDEN_IDEN"),
        Heading("IDEN_MC", "X", "%"),
        *_text("IDEN_REM IDEN_METH TEST_STAT"),
    ),
    "ABBR": _text("ABBR_HDNG ABBR_CODE ABBR_DESC"),
    "TYPE": _text("TYPE_TYPE TYPE_DESC"),
    "UNIT": _text("UNIT_UNIT UNIT_DESC"),
}

#: A standard code keeps the dictionary's own description, which checkers compare. BALLOON is ours.
CODES = {
    "SAMP_TYPE": {
        "AMAL": "Amalgamated sample",
        "B": "Bulk disturbed sample",
        "BLK": "Block sample",
        "C": "Core sample",
        "CBR": "CBR mould sample",
        "D": "Small disturbed sample",
        "ES": "Soil sample for environmental testing",
        "L": "Liner sample (dynamic)",
        "LB": "Large bulk disturbed sample (for earthworks testing)",
        "M": "Mazier type sample",
        "MOS": "Mostap sample",
        "P": "Piston sample",
        "SPTLS": "Standard penetration test liner sample",
        "TW": "Thin walled push in sample",
        "U": "Undisturbed sample - open drive",
        "UT": "Thin wall open drive tube sampler",
    },
    "LDEN_TYPE": {"IMMERSION": "Immersion/displacement measurement", "LINEAR": "Linear measurement"},
    "LDEN_COND": {"UNDISTURBED": "Undisturbed", "RECOMPACTED": "Recompacted"},
    "IDEN_TYPE": {"BALLOON": "Rubber balloon"},
}
TYPES = {
    "2DP": "Value with 2 decimal places",
    "DT": "Date and time",
    "ID": "Unique identifier",
    "PA": "Text listed in the ABBR group",
    "X": "Text",
}
UNITS = {
    "%": "percentage",
    "m": "metre",
    "Mg/m3": "megagrams per cubic metre",
    "yyyy-mm-dd": "year month day",
}
