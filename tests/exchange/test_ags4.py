import pytest

from benchapp.assets import RESOURCES
from benchapp.errors import Refused
from tests.exchange.ags4_judge import SAMPLE_KEYS, groups_of, picked
from tests.exchange.sheets import BALLOON, KEYS, RELATIVE, WATER, bring_in, send_out
from tests.records.lab import MOLD, OPERATOR, WAX, bench, new_test, sign, store


def exported(records, folder, **selection):
    delivery = send_out(records, "ags4", folder / "out.ags", **selection)
    return groups_of(folder / "out.ags"), delivery


def test_each_kind_of_test_goes_into_its_group(records, tmp_path):
    small = {"least_dimension": "25 mm", "deviations": {"least_dimension": "All that was sent"}}
    store(records, WAX, condition="intact", specimen="a", specimen_depth="4.55 m", **small)
    for sheet in (MOLD, WATER):
        store(records, sheet, **KEYS)
    store(records, RELATIVE, **KEYS, specimen="b")
    sign(records, store(records, BALLOON))
    groups, delivery = exported(records, tmp_path)
    (lden,) = groups["LDEN"]
    assert picked([lden], "SPEC_DPTH", "LDEN_TYPE", "LDEN_COND", "LDEN_MC", "LDEN_BDEN", "LDEN_DDEN") == [
        ("4.55", "IMMERSION", "UNDISTURBED", "21.91", "1.94", "1.59")
    ]
    assert "Dry density 1.592 Mg/m3" in lden["LDEN_REM"] and "All that was sent" in lden["LDEN_DEV"]
    assert picked(groups["RELD"], "RELD_DMIN", "RELD_DMAX") == [("1.57", ""), ("1.50", "1.80")]
    assert picked(groups["LNMC"], "SAMP_REF", "LNMC_MC", "TEST_STAT") == [("007", "21.9", "Finished")]
    assert picked(
        groups["IDEN"], "LOCA_ID", "IDEN_DPTH", "IDEN_DATE", "IDEN_IDEN", "IDEN_MC", "TEST_STAT"
    ) == [("CH 120", "0.30", "2026-04-02", "2.10", "10", "Signed")]
    assert picked(groups["TRAN"], "TRAN_PROD", "TRAN_RECV", "TRAN_STAT") == [
        ("Laboratory 1", "Client 1", "Draft")
    ]
    assert (delivery.written, delivery.messages) == (5, [])


def test_a_density_is_rounded_once(records, tmp_path):
    store(records, RELATIVE, **KEYS, min_density="1.50496 Mg/m3")  # by way of 1.505 it would be 1.51
    assert picked(exported(records, tmp_path)[0]["RELD"], "RELD_DMIN") == [("1.50",)]


def test_the_clients_keys_pass_untouched_from_schedule_to_results(records, tmp_path):
    schedule = tmp_path / "schedule.ags"
    schedule.write_text((RESOURCES / "samples/schedule.ags").read_text(), newline="\r\n")
    for test_id in bring_in(records, schedule)[0]:
        if records.test(test_id).method == "d2216":
            records.record(test_id, new_test(WATER).observations, OPERATOR)
    asked, (groups, _) = groups_of(schedule), exported(records, tmp_path)
    wanted = [row for row in asked["LBST"] if row["LBST_TEST"] == "Moisture Content"]
    assert picked(groups["LNMC"], *SAMPLE_KEYS) == picked(wanted, *SAMPLE_KEYS)
    assert groups["PROJ"] == asked["PROJ"]


def test_what_cannot_be_carried_is_transliterated_with_a_warning(records, tmp_path):
    store(
        records, WAX, boring="Łódź-1", sample="Проба", sample_type="U+B", remarks='3" tube, 21 °C\nρ – high'
    )
    groups, delivery = exported(records, tmp_path)
    assert picked(groups["LDEN"], "LOCA_ID", "SAMP_REF") == [("Lodz-1", "Proba")]
    assert groups["LDEN"][0]["LDEN_REM"].endswith('3" tube, 21 degC r - high')
    assert "Łódź-1 as Lodz-1" in delivery.notes[0]


def test_repeats_get_keys_of_their_own_and_feet_become_metres(records, tmp_path):
    _, repeat = (store(records, WAX, depth="12 ft") for _ in range(2))
    groups, delivery = exported(records, tmp_path)
    assert picked(groups["LDEN"], "SAMP_TOP", "SPEC_REF") == [("3.66", ""), ("3.66", repeat)]
    assert [repeat in note for note in delivery.notes] == [True, True]


def test_a_test_that_cannot_go_in_is_named(records, tmp_path):
    store(records, WAX, boring="A1", sample_id="X")
    wax_lot = RESOURCES / "samples/wax-density.toml"
    reasons = {
        store(records, MOLD, project="24-117"): "needs its boring, depth",
        store(records, WAX, project=""): "needs its project",
        store(records, WAX, boring="Ä1"): "boring 'A1' already stands for another",
        store(records, WAX, sample_id="X"): "sample ID 'X' already stands for another",
        bring_in(records, wax_lot)[0][0]: "no place for this method",
    }
    groups, delivery = exported(records, tmp_path)
    assert len(groups["LDEN"]) == 1 and [test_id for test_id, _ in delivery.left_out] == list(reasons)
    for test_id, sentence in delivery.left_out:
        assert test_id in sentence and reasons[test_id] in sentence


def test_a_file_holds_one_project_and_at_least_one_test(records, tmp_path):
    lacking = store(records, MOLD)
    with pytest.raises(Refused, match=f"No test can go into(.|\n)*{lacking}"):
        exported(records, tmp_path)
    for project in "AB":
        store(records, WAX, project=project)
    with pytest.raises(Refused, match=r"one project.*A, B"):
        exported(records, tmp_path)
    assert not (tmp_path / "out.ags").exists()
    assert picked(exported(records, tmp_path, project="B")[0]["PROJ"], "PROJ_ID") == [("B",)]


def test_simulated_tests_are_marked(tmp_path):
    with bench(tmp_path / "demo", simulated=True) as demo:
        store(demo, WATER, **KEYS)
        groups, _ = exported(demo, tmp_path)
    assert picked(groups["LNMC"], "TEST_STAT") == [("Finished, SIMULATED",)]
