"""The shapes of the calls that edit and compare plans."""

from drf_spectacular.utils import OpenApiParameter

from planner.api.schema.extending import PAGING, call, describe
from planner.api.schema.runs import FIGURES, RUN
from planner.api.schema.shapes import ERROR, FLAG, NUMBER, TEXT, WHOLE, by_name, each, many, maybe, named, page, record
from planner.runs import api
from planner.runs.serializers import MoveSerializer, ReplanSerializer

_MOVE = named("Move", record(ok=FLAG, rules=many(TEXT), reason=TEXT, figures=maybe(record(**FIGURES)), run=maybe(RUN)))
_WHEREABOUTS = maybe(record(route=maybe(WHOLE), label=maybe(TEXT)))
_DIFFERENCES = record(
    **each(WHOLE, "first second changed"),
    plan_versions=many(WHOLE),
    figures=by_name(record(**each(maybe(NUMBER), "first second difference"))),
    requests=page(record(**each(TEXT, "id name change"), **each(_WHEREABOUTS, "first second"))),
    same_vehicle=many(maybe(WHOLE)),
)
_WITH = OpenApiParameter("with", int, required=True, description="The run that counts as the first.")

describe(api.Differences, get=call(answer=named("Differences", _DIFFERENCES), parameters=[_WITH, *PAGING]))
describe(api.Moves, post=call(answer=_MOVE, body=MoveSerializer, otherwise={201: _MOVE, 409: ERROR}))
describe(api.Replan, post=call(answer=RUN, status=201, body=ReplanSerializer))
