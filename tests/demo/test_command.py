"""`benchapp demo --autoplay`, run as a user or a script runs it."""

import json
import os
import subprocess
import sys

import pytest

DEMO = [sys.executable, "-m", "benchapp", "demo"]


def run(*command, env=None):
    return subprocess.run(command, capture_output=True, text=True, timeout=300, env=env)


def shown(home, test_id):
    return json.loads(
        run(sys.executable, "-m", "benchapp", "--home", home / "demo", "show", test_id, "--json").stdout
    )


def test_the_mold_filling_has_a_trial_that_disagrees_and_stays_apart_from_real_records(home, tmp_path):
    ran = run(*DEMO, "--autoplay", "d4254-a", "--json", "--screenshots", tmp_path / "pictures")
    events = [json.loads(line) for line in ran.stdout.splitlines()]
    assert ran.returncode == 0, ran.stderr
    assert [event["event"] for event in events] == ["ready", *["captured"] * 4, "finished"]
    mold, first, jarred, third = (float(event["value"]) for event in events[1:5])
    assert (jarred - first) / (first - mold) > 0.01
    test = shown(home, events[-1]["test"])
    assert test["results"]["min_density"]["value"] == f"{((first + third) / 2 - mold) / 2834:.3f}"
    assert test["simulated"] is True
    assert not (home / "records.sqlite").exists()
    assert "socket://" not in (home / "demo" / "bench.toml").read_text()
    assert len(list((tmp_path / "pictures").glob("*.png"))) >= 6


def test_after_a_kill_the_captured_readings_are_there_and_the_test_resumes(home):
    with subprocess.Popen(
        [*DEMO, "--autoplay", "d7263-a", "--json"], stdout=subprocess.PIPE, text=True
    ) as first:
        before = [json.loads(first.stdout.readline()) for _ in range(3)][1:]
        first.kill()
    ran = run(*DEMO, "--autoplay", "d7263-a", "--json")
    after = [json.loads(line) for line in ran.stdout.splitlines()]
    assert ran.returncode == 0, ran.stderr
    assert (after[1]["field"], after[-1]["test"]) == ("submerged_mass", before[0]["test"])
    stored = {
        (r["field"], r["value"])
        for r in shown(home, before[0]["test"])["readings"]
        if r["source"] == "instrument"
    }
    assert stored == {(event["field"], event["value"]) for event in before + after[1:-1]}


@pytest.mark.skipif(sys.platform != "linux", reason="Windows and macOS always have a display")
def test_with_no_display_it_says_so_and_plays_offscreen():
    bare = {k: v for k, v in os.environ.items() if k not in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")}
    ran = run(*DEMO, env=bare)
    assert ran.returncode == 0 and "no display" in ran.stderr
    assert "Dry density: 1.627" in ran.stdout


def test_an_unknown_method_is_refused():
    ran = run(*DEMO, "--autoplay", "d1557")
    assert ran.returncode == 2 and "d7263-a" in ran.stderr
