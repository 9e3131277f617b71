"""The shapes of the calls about joint scenarios."""

from drf_spectacular.utils import OpenApiParameter

from planner.api.schema.extending import PAGING, call, describe
from planner.api.schema.scenarios import PLACES, SEARCH, TABLE_PAGE
from planner.api.schema.shapes import FAULT, MOMENT, TEXT, WHOLE, choice, each, many, maybe, named, page, record
from planner.sharing import api, serializers
from planner.sharing.models import SHARED_TABLES

_PARTICIPANT = {
    "id": WHOLE,
    "company": TEXT,
    "status": choice("invited", "expired", "joined", "ready"),
    "team": maybe(TEXT),
    "expires_at": MOMENT,
}
_LISTED = {
    **each(WHOLE, "id scenario"),
    **each(TEXT, "name host company"),
    "own_scenario": maybe(WHOLE),
    "own_scenario_name": maybe(TEXT),
}
_JOINT = named("JointScenario", record(**_LISTED, faults=many(FAULT)))
_TABLE = OpenApiParameter("table", str, "path", enum=list(SHARED_TABLES))

describe(
    api.Participants,
    get=call(answer=page(named("Participant", record(**_PARTICIPANT))), parameters=PAGING),
    post=call(answer=record(**_PARTICIPANT, link=TEXT), status=201, body=serializers.NewParticipantSerializer),
)
describe(api.JointScenarios, get=call(answer=page(record(**_LISTED)), parameters=PAGING))
describe(
    api.OneJointScenario,
    get=call(answer=_JOINT),
    patch=call(answer=_JOINT, body=serializers.OwnScenarioSerializer),
)
describe(api.JointPlaces, get=call(answer=PLACES))
describe(api.SharedTable, get=call(answer=TABLE_PAGE, parameters=[_TABLE, SEARCH, *PAGING]))
describe(api.Adopt, post=call(answer=_JOINT))
