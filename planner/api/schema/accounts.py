"""The shapes of the calls about teams and tokens."""

from planner.accounts import api, serializers
from planner.accounts.models import Role
from planner.api.schema.extending import PAGING, call, describe
from planner.api.schema.shapes import ERROR, MOMENT, TEXT, WHOLE, choice, maybe, named, page, record

_ROLE = choice(*Role.values)
_TEAM = named("Team", record(id=WHOLE, name=TEXT, member=WHOLE, role=_ROLE))
_MEMBER = named("Member", record(id=WHOLE, username=TEXT, role=_ROLE, joined_at=MOMENT))
_INVITATION = {"id": WHOLE, "role": _ROLE, "note": TEXT, "invited_by": TEXT, "expires_at": MOMENT}
_TOKEN = {"id": WHOLE, "name": TEXT, "created_at": MOMENT, "last_used_at": maybe(MOMENT)}
_LAST_PLANNER: dict[int, object] = {409: ERROR}

describe(api.OwnTeam, get=call(answer=_TEAM), patch=call(answer=_TEAM, body=serializers.NameSerializer))
describe(api.Leave, post=call(otherwise=_LAST_PLANNER))
describe(api.Members, get=call(answer=page(_MEMBER), parameters=PAGING))
describe(
    api.OneMember,
    patch=call(answer=_MEMBER, body=serializers.RoleSerializer, otherwise=_LAST_PLANNER),
    delete=call(otherwise=_LAST_PLANNER),
)
describe(
    api.Invitations,
    get=call(answer=page(named("Invitation", record(**_INVITATION))), parameters=PAGING),
    post=call(answer=record(**_INVITATION, link=TEXT), status=201, body=serializers.NewInvitationSerializer),
)
describe(
    api.Tokens,
    get=call(answer=page(named("Token", record(**_TOKEN))), parameters=PAGING),
    post=call(answer=record(**_TOKEN, token=TEXT), status=201, body=serializers.NameSerializer),
)
