"""The tables and the verdict, from days whose figures are given."""

import random

import pytest
from scipy import stats

from planner.simulations.design import Design
from planner.simulations.results import ANSWER_TIMES, results
from planner.simulations.verdict import margin


def summed_up(served=None, **accepted):
    """The results of one setting, from each policy's acceptance by seed."""
    seeds = len(accepted["full"])
    design = Design(policies=list(accepted), dynamisms=[0.5], lead_times_min=[], seeds=seeds, seed=0)
    days = [
        {
            **setting._asdict(),
            "seed": seed,
            "policy": policy,
            "acceptance": accepted[policy][seed],
            "served_share": (served or accepted)[policy][seed],
            "value_of_information": None,
            **dict.fromkeys(ANSWER_TIMES, seed),
        }
        for seed, setting, policy in design.trials
    ]
    return results(design, days)


def test_a_cell_has_the_mean_and_the_spread_over_seeds():
    found = summed_up(full=[0.5, 0.6, 0.7], minimal=[1, 1, 1])
    cell = found["tables"][0]["rows"][0]["policies"]["full"]
    assert cell["acceptance"] == pytest.approx({"mean": 0.6, "sd": 0.1, "min": 0.5, "max": 0.7})
    assert cell["value_of_information"] is None
    assert found["answer_times"]["full"] == {"answer_median_ms": 1, "answer_p95_ms": 1, "answer_max_ms": 2}


def test_a_steady_lead_is_beyond_the_noise_however_much_the_seeds_differ():
    # The gaps are 9, 10 and 11 points, so the margin is 4.303 / sqrt(3).
    assert summed_up(full=[0.2, 0.5, 0.8], minimal=[0.29, 0.6, 0.91])["verdict"] == {
        "best": "minimal",
        "beyond_noise": True,
        "seeds": 3,
        "sentence": "Minimal accepts the most bookings, 60.0%, and its lead over full (10.0 ± 2.5 points) is beyond "
        "the noise of 3 seeds.",
    }


def test_the_best_must_be_clear_of_every_rival_and_not_only_of_the_second():
    found = summed_up(full=[0.95, 0.3, 0.7], minimal=[0.8, 0.8, 0.8], conservative=[0.89, 0.9, 0.91])["verdict"]
    assert (found["best"], found["beyond_noise"]) == ("conservative", False)
    assert "but its lead over full (25.0 ±" in found["sentence"]


def test_two_seeds_that_agree_prove_nothing():
    found = summed_up(full=[0.5, 0.5], minimal=[0.9, 0.9])["verdict"]
    assert not found["beyond_noise"]
    assert "it takes 3 seeds" in found["sentence"]


def test_a_tie_has_no_winner():
    found = summed_up(full=[0.1], minimal=[0.9], conservative=[0.9])["verdict"]
    sentence = "No policy does best: over 1 seed, minimal and conservative each accept 90.0% of the bookings."
    assert (found["best"], found["sentence"]) == (None, sentence)


@pytest.mark.parametrize("conservative", [[0.9, 0.9, 0.9], [0.95, 0.87, 0.91]], ids=["tied", "close"])
def test_a_clear_loser_is_named_though_there_is_no_clear_winner(conservative):
    found = summed_up(full=[0.5, 0.5, 0.5], minimal=[0.9, 0.9, 0.9], conservative=conservative)["verdict"]
    assert not found["beyond_noise"]
    assert found["sentence"].endswith("; full is clearly behind.")


def test_the_verdict_tells_when_another_policy_serves_more_rides_in_all():
    found = summed_up({"full": [0.6], "minimal": [0.8]}, full=[0.9], minimal=[0.8])["verdict"]
    assert found["sentence"].endswith("; minimal serves more rides in all.")


def test_the_margin_is_students_and_never_narrower():
    chance = random.Random(1)
    for seeds in range(3, 101):
        values = [chance.random() for _ in range(seeds)]
        exact = stats.t.ppf(0.975, seeds - 1) * stats.sem(values)
        assert exact <= margin(values) <= 1.03 * exact
