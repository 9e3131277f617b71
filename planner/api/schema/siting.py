"""The shapes of the calls about siting studies."""

from planner.api.schema.extending import OF_SCENARIO, call, describe, download
from planner.api.schema.runs import JOB
from planner.api.schema.shapes import FLAG, NUMBER, OBJECT, WHOLE, by_name, each, maybe, named, page, record
from planner.siting import api
from planner.siting.serializers import OptionsSerializer

_STUDY = named(
    "Study",
    record(
        **JOB,
        **each(WHOLE, "steps_done steps_planned"),
        figures=maybe(by_name(maybe(NUMBER))),
        run=maybe(WHOLE),
        is_joint=FLAG,
    ),
)
_REPORT = OBJECT | {"description": "The study file, as docs/siting.md describes it."}

describe(api.Start, post=call("Start a siting study", _STUDY, status=201, body=OptionsSerializer))
describe(api.Studies, get=call("List studies, newest first", page(_STUDY), parameters=OF_SCENARIO))
describe(api.OneStudy, get=call("Read a study; cheap to poll", _STUDY), delete=call("Delete a study"))
describe(api.Stop, post=call("Stop a study, without a report", _STUDY))
describe(api.Report, get=call("Read the report", _REPORT))
describe(api.Spreadsheet, get=download("Download the report for a spreadsheet", "text/csv"))
