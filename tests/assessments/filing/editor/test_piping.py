import pytest

from assessments.calculation import calculate
from assessments.documents import check_document
from failurerates.shipped import shipped_library
from tests.factories import small_document

RUN = {"name": "Fill", "source": "Tank", "bore": "1 in", "length": "100 m"}
WHOLE_RUN = RUN | {
    "bore": "3 in",
    "wall": "0.25 in",
    "welds": "10",
    "reinforced_flanges": "2",
    "soft_flanges": "3",
    "blowout_area": "100 mm^2",
    "valves": "4",
    "valve_leak_area": "10 mm^2",
}
TANK = {"name": "Tank", "gas": "nitrogen", "pressure": "35 psig", "temperature": "saturated liquid"}


@pytest.fixture
def rows_of(ask):
    def rows(run):
        answer = ask("piping/", {"run": run}).json()
        assert answer["problems"] == []
        return answer["rows"]

    return rows


def events_of(rows):
    checked = check_document(small_document(sources=[TANK], components=rows), shipped_library())
    return calculate(checked.inputs).to_json()["modes"][0]["events"]


def test_a_run_with_no_welds_still_has_its_pipe_rows(rows_of):
    small, rupture = events_of(rows_of(RUN | {"welds": "0"}))

    assert (small["rate_per_hour"], rupture["rate_per_hour"]) == pytest.approx((1e-7, 3e-9), rel=1e-9, abs=0)
    # 58.9 scfm pass through 10 mm², and a bore of 1 in is 506.7 mm².
    assert (small["leak_scfm"], rupture["leak_scfm"]) == pytest.approx((58.9, 58.9 * 50.67), rel=2e-3)


def test_every_part_gets_the_rates_of_the_table(rows_of):
    rows = rows_of(WHOLE_RUN)

    pipe = [100 * rate for rate in (1e-9, 1e-10, 3e-11)]
    welds = [10 * (3.5 / 0.25) * rate for rate in (2e-11, 2e-12, 6e-13)]
    others = [2 * 4e-7, 2 * 1e-9, 3 * 4e-7, 3 * 3e-8, 3 * 1e-9, 4 * 1e-8, 4 * 5e-10]
    rates = [event["rate_per_hour"] for event in events_of(rows)]
    assert rates == pytest.approx([*pipe, *welds, *others], rel=1e-9, abs=0)
    assert rows[1]["leak"] == {"orifice": {"area": "1000 mm^2"}}
    parts = ("piping", "pipe-weld", "flange-reinforced", "flange-soft", "valve")
    table = [
        key for key in shipped_library() if key.startswith(tuple(f"feshm-4240/{part}/" for part in parts))
    ]
    assert [row["failure_rate"] for row in rows] == table


@pytest.mark.parametrize(("bore", "large_leaks"), [("2 in", 0), ("50.8 mm", 0), ("2.067 in", 2)])
def test_large_leaks_are_for_pipes_over_2_in_only(rows_of, bore, large_leaks):
    modes = [row["failure_mode"] for row in rows_of(WHOLE_RUN | {"bore": bore})]

    assert modes.count("large leak") == large_leaks


@pytest.mark.parametrize("hole", ["1000 mm^2", "Full bore"])
def test_a_hole_is_never_larger_than_the_bore(rows_of, hole):
    leak = rows_of(RUN | {"valves": "1", "valve_leak_area": hole})[2]

    assert (leak["failure_mode"], leak["leak"]) == ("external leak", {"orifice": {"diameter": "1 in"}})


def test_nor_is_the_tables_own_hole(rows_of):
    small_leak = rows_of(RUN | {"bore": "3 mm"})[0]

    assert small_leak["leak"] == {"orifice": {"diameter": "3 mm"}}
    assert "limited to the bore" in small_leak["basis"]


def test_what_the_table_leaves_open_is_asked_for(ask):
    answer = ask("piping/", {"run": RUN | {"welds": "1", "soft_flanges": "1", "valves": "1"}}).json()

    assert answer["rows"] == []
    assert [problem["place"] for problem in answer["problems"]] == ["wall", "blowout_area", "valve_leak_area"]


def test_the_runs_choices_reach_every_row(rows_of):
    rows = rows_of(RUN | {"bore": "26,6 mm", "isolated": True, "zone": "Pit", "model": "frozen"})

    assert {(row["isolated"], row["zone"], row["leak"]["orifice"]["model"]) for row in rows} == {
        (True, "Pit", "frozen")
    }
    assert rows[1]["leak"]["orifice"]["diameter"] == "26.6 mm"


def test_only_a_rupture_flows_along_the_pipe_before_the_run(rows_of):
    run = WHOLE_RUN | {"valve_leak_area": "full bore"}
    before, rows = rows_of(run), rows_of(run | {"feed_length": "20 m"})

    for old, new, old_event, event in zip(before, rows, events_of(before), events_of(rows), strict=True):
        if new["failure_mode"] != "rupture":
            assert new == old
            continue
        assert new["leak"] == {"pipe": {"diameter": "3 in", "length": "20 m"}}
        assert "behind 20 m of pipe" in new["basis"]
        assert event["rate_per_hour"] == old_event["rate_per_hour"]


def test_a_frozen_flow_is_not_turned_into_a_lower_one_along_the_pipe(ask):
    answer = ask("piping/", {"run": RUN | {"feed_length": "20 m", "model": "frozen"}}).json()

    assert [problem["place"] for problem in answer["problems"]] == ["feed_length"]
