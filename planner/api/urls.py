"""The routes under /api/, as docs/api.md describes them. A published route never changes its meaning."""

from django.urls import include, path, re_path

from planner.api.views import no_such_route
from planner.runs import api as runs
from planner.scenarios import api as scenarios
from planner.siting import api as studies

app_name = "api"

version_1 = [
    path("status/", runs.ServerStatus.as_view(), name="status"),
    path("examples/", scenarios.Examples.as_view(), name="examples"),
    path("template/", scenarios.Template.as_view(), name="template"),
    path("scenarios/", scenarios.Scenarios.as_view(), name="scenarios"),
    path("scenarios/<int:pk>/", scenarios.OneScenario.as_view(), name="scenario"),
    path("scenarios/<int:pk>/uploads/", scenarios.Uploads.as_view(), name="uploads"),
    path("scenarios/<int:pk>/places/", scenarios.Places.as_view(), name="places"),
    path("scenarios/<int:pk>/tables/<slug:table>/", scenarios.Table.as_view(), name="table"),
    path("scenarios/<int:pk>/tables/<slug:table>/<slug:key>/", scenarios.TableRow.as_view(), name="row"),
    path("scenarios/<int:pk>/runs/", runs.Solve.as_view(), name="solve"),
    path("runs/", runs.Runs.as_view(), name="runs"),
    path("runs/<int:pk>/", runs.OneRun.as_view(), name="run"),
    path("runs/<int:pk>/stop/", runs.Stop.as_view(), name="stop"),
    path("runs/<int:pk>/plan/", runs.PlanFile.as_view(), name="plan"),
    path("runs/<int:pk>/plan/details/", runs.PlanDetails.as_view(), name="plan-details"),
    path("scenarios/<int:pk>/studies/", studies.Start.as_view(), name="start-study"),
    path("studies/", studies.Studies.as_view(), name="studies"),
    path("studies/<int:pk>/", studies.OneStudy.as_view(), name="study"),
    path("studies/<int:pk>/stop/", studies.Stop.as_view(), name="stop-study"),
    path("studies/<int:pk>/report/", studies.Report.as_view(), name="study-report"),
    path("studies/<int:pk>/report/csv/", studies.Spreadsheet.as_view(), name="study-csv"),
]

urlpatterns = [path("v1/", include(version_1)), re_path("", no_such_route)]
