"""The plot's points are the benchmark runs that had something to compare with."""

import json

from benchmarks.suites import recorded_gaps, summary
from solver import Plan


def test_a_run_without_a_reference_value_is_no_point_of_the_plot(tmp_path):
    plan, path = Plan(objective=110.0, routes=[]), tmp_path / "gaps.jsonl"
    runs = [("default", 1, {"best": "100"}), ("default", 3, {}), ("da", 1, {"best": "110"}), ("alns", 1, {})]
    records = [{"suite": "rides", "method": name, "times": times} | summary([(row, plan)]) for name, times, row in runs]
    path.write_text("".join(json.dumps(record) + "\n" for record in records))

    assert recorded_gaps(path) == {"rides": {1: 10.0}, "rides, da": {1: 0.0}}
