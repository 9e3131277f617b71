"""The shapes of the calls that compare charging policies."""

from planner.api.schema.extending import OF_SCENARIO, PAGING, call, describe, download
from planner.api.schema.runs import JOB
from planner.api.schema.shapes import FLAG, NUMBER, TEXT, WHOLE, by_name, each, many, maybe, named, page, record
from planner.simulations import api
from planner.simulations.results import ANSWER_TIMES, MEASURES, SPREAD
from planner.simulations.serializers import OptionsSerializer

_COMPARISON = named(
    "Comparison",
    record(**JOB, **each(WHOLE, "days_done days_planned"), elapsed_s=NUMBER, lacks_roads=FLAG, warnings=many({})),
)
_SETTING = each(maybe(NUMBER), "dynamism lead_time_min")
_TIMES = dict.fromkeys(ANSWER_TIMES, maybe(NUMBER))
_CELL = record(**dict.fromkeys(MEASURES, maybe(record(**dict.fromkeys(SPREAD, maybe(NUMBER))))), **_TIMES)
_RESULTS = record(
    policies=many(TEXT),
    verdict={},
    tables=many(record(varies=TEXT, rows=many(record(**_SETTING, seeds=WHOLE, policies=by_name(_CELL))))),
    answer_times=by_name(record(**_TIMES)),
)
_DAY = record(policy=TEXT, **_SETTING, **dict.fromkeys(MEASURES, maybe(NUMBER)), **_TIMES)

describe(api.Start, post=call("Start a comparison of policies", _COMPARISON, status=201, body=OptionsSerializer))
describe(api.Comparisons, get=call("List comparisons, newest first", page(_COMPARISON), parameters=OF_SCENARIO))
describe(api.OneComparison, get=call("Read a comparison", _COMPARISON), delete=call("Delete a comparison"))
describe(api.Stop, post=call("Stop a comparison, and keep its finished days", _COMPARISON))
describe(api.Results, get=call("Read the results so far", named("ComparisonResults", _RESULTS)))
describe(api.ResultsSpreadsheet, get=download("Download the results", "text/csv"))
describe(api.Days, get=call("Read the figures of each finished day", page(_DAY), parameters=PAGING))
describe(api.DaysSpreadsheet, get=download("Download the figures of each finished day", "text/csv"))
