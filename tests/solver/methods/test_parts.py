"""The operators, run as plain Python on routes whose outcome is worked out by hand."""

import math
from dataclasses import replace

import numpy as np
import pytest

from solver import Place, Request
from solver.cores import state_maker
from solver.jit.records import table
from solver.methods.evo_vns import merge_crossover
from solver.methods.parts import stations
from solver.methods.parts.inserting import ANYWHERE, GREEDY_FIRST, insert_by_regret, price_in, put_anywhere, put_in
from solver.methods.parts.judging import BETTER, NEW_BEST, REJECTED, decide, insist, restore, wake
from solver.methods.parts.moves import relocate
from solver.methods.parts.removing import PICKED, pick_lowest
from solver.methods.parts.search import CURRENT, INCUMBENT, new_search
from solver.methods.parts.shaking import next_unsearched
from solver.methods.parts.wheel import reward, reweigh
from solver.routing.data import NONE
from solver.routing.ledger import make_pending
from solver.routing.packing import pack
from solver.routing.slots import spell_route
from solver.search.regime import Regime
from tests.solver.live.road import BATTERY, at, road, site, van

pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")


class Bench:
    """A search of the problem, spoken to by ids."""

    def __init__(self, problem):
        self.packed = packed = pack(problem)
        self.search = new_search(
            packed, state_maker(problem)(packed.data, packed.slots, packed.longest), table(Regime, 1)
        )
        self.search.regimes[0].penalty, self.search.gauges[0].is_new = math.inf, True
        for request in range(packed.data.requests):
            make_pending(self.search.state.draft, request)
        wake(self.search)

    def settle(self, index, ids, rule=stations.GREEDY, kind=0):
        stops = np.zeros(40, np.int64)
        stops[: len(ids)] = [self.packed.ids.index(key) for key in ids]
        return stations.settle(self.search, index, kind, stops, len(ids), rule)

    def route(self, index):
        stops = np.zeros(40, np.int64)
        return "".join(self.packed.ids[node] for node in stops[: spell_route(self.search.state.draft, index, stops)])


def stops_at(**places):
    return [Request(id=key, place=at(x)) for key, x in places.items()]


@pytest.mark.parametrize(
    ("rule", "route"), [(stations.GREEDY, "DABCUE"), (stations.COMPARING, "DABTCE"), (stations.BEST_LEG, "DASBCE")]
)
def test_each_rule_looks_further_back_for_the_site_of_least_detour(rule, route):
    """100 km of range end between C and E. Each earlier leg has a site that lies closer to the road."""
    sites = [replace(site(key, x), place=Place(x=x, y=y)) for key, x, y in (("S", 50, 0), ("T", 70, 1), ("U", 88, 2))]
    bench = Bench(road(stops_at(A=45, B=60, C=80), [van(end_depots=["E"], **BATTERY)], sites, [("D", 0), ("E", 105)]))
    assert bench.settle(0, "DABCE", rule)
    assert bench.route(0) == route


def test_both_ways_adds_a_site_to_get_through_and_one_from_the_end_for_the_end_charge():
    vans, depots = [van(end_depots=["E"], end_soc_pct=80, **BATTERY)], [("D", 0), ("E", 150)]
    bench = Bench(road(stops_at(A=50, B=120), vans, [site("S", 80), site("T", 140)], depots))
    assert bench.settle(0, "DABE", stations.BOTH_WAYS)
    assert bench.route(0) == "DASBTE"


def test_a_needless_site_is_dropped_and_a_route_beyond_any_site_is_refused():
    bench = Bench(road(stops_at(A=40, B=200), [van(**BATTERY)], [site("S", 45)]))
    assert bench.settle(0, "DASD")
    assert bench.route(0) == "DAD"
    assert not bench.settle(0, "DBD")


def two_depots():
    """Each van takes one load. A costs 80 from D and 120 from E; B costs 90 from D, and E cannot reach it in time."""
    requests = [Request(id="A", place=at(40), load={"": 1}), Request(id="B", place=at(45), latest=50, load={"": 1})]
    return Bench(road(requests, [van(), van("other", depot="E")], [], [("D", 0), ("E", 100)]))


def test_greedy_insertion_takes_the_cheapest_first_and_regret_the_one_with_most_to_lose():
    for depth, absent in ((GREEDY_FIRST, 1), (2, 0)):
        bench = two_depots()
        for index, depot in enumerate("DE"):  # empty routes, so that each van is a column of its own
            stops = np.array([bench.packed.ids.index(depot)] * 2)
            assert stations.assign(bench.search.data, bench.search.state, index, index, stops, 2)
        assert insist(bench.search, insert_by_regret(bench.search, depth, False, ANYWHERE, math.inf))
        assert bench.search.standings[CURRENT].absent == absent


def test_once_the_time_is_up_nothing_is_inserted_and_no_route_is_searched():
    bench = Bench(road(stops_at(A=40, B=45), [van(count=2)]))
    search = bench.search
    assert bench.settle(0, "DAD")
    search.gauges[0].is_late = True
    assert price_in(search, 1, 0, math.inf) == math.inf
    assert not put_in(search, 1, 0, math.inf)
    assert not put_anywhere(search, 1, NONE, math.inf)
    assert insist(search, insert_by_regret(search, 2, False, ANYWHERE, math.inf))
    assert (bench.route(0), search.standings[CURRENT].absent) == ("DAD", 1)
    assert next_unsearched(search, 0, 0) == NONE


def test_a_change_is_kept_within_its_allowance_and_a_shelved_solution_comes_back():
    bench = Bench(road(stops_at(A=40, B=45), [van(count=2)]))
    search = bench.search
    assert decide(search, bench.settle(0, "DABD"), 0.0) == NEW_BEST
    search.gauges[0].is_new = True
    wake(search)
    assert decide(search, relocate(search, 0, math.inf, stations.GREEDY), 79.9) == REJECTED
    assert decide(search, relocate(search, 0, math.inf, stations.GREEDY), 80.1) not in (REJECTED, BETTER)
    assert (bench.route(0), bench.route(1)) == ("DBD", "DAD")
    restore(search, INCUMBENT)
    assert (bench.route(0), bench.route(1), search.standings[CURRENT].cost) == ("DABD", "", 90)


def test_sure_picking_takes_the_lowest_keys_and_never_an_infinite_one():
    search = Bench(road(stops_at(A=1), [van()])).search
    for count, picked in ((2, [1, 4]), (9, [0, 1, 3, 4])):
        search.keys[:5] = 5, 1, math.inf, 3, 2
        pick_lowest(search, 5, count, math.inf)
        assert np.flatnonzero(search.keys[:5] == PICKED).tolist() == picked


def test_a_weight_moves_towards_the_mean_score_and_an_unused_one_stays():
    search = Bench(road(stops_at(A=1), [van()])).search
    for verdict in (NEW_BEST, BETTER, REJECTED):
        reward(search, 0, 0, verdict, (25, 20, 21))
    reweigh(search, 0, 0.25)
    assert (search.wheels[0][0].weight, search.wheels[0][1].weight) == (0.75 + 0.25 * 15, 1)


def test_merge_crossover_takes_the_earlier_gene_at_each_position():
    """1 beats 2; then 0 beats 3; then 2 beats 3."""
    assert merge_crossover([2, 0, 3, 1], [1, 3, 2, 0], [0, 1, 2, 3]) == [1, 0, 2, 3]
