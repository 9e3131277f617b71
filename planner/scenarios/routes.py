"""This app's routes under /api/v1/."""

from django.urls import path

from planner.scenarios import api

urlpatterns = [
    path("examples/", api.Examples.as_view(), name="examples"),
    path("template/", api.Template.as_view(), name="template"),
    path("previews/", api.Previews.as_view(), name="previews"),
    path("scenarios/", api.Scenarios.as_view(), name="scenarios"),
    path("scenarios/<int:pk>/", api.OneScenario.as_view(), name="scenario"),
    path("scenarios/<int:pk>/uploads/", api.Uploads.as_view(), name="uploads"),
    path("scenarios/<int:pk>/previews/", api.UploadPreviews.as_view(), name="upload-previews"),
    path("scenarios/<int:pk>/copies/", api.Copies.as_view(), name="copies"),
    path("scenarios/<int:pk>/places/", api.Places.as_view(), name="places"),
    path("scenarios/<int:pk>/tables/<slug:table>/", api.Table.as_view(), name="table"),
    path("scenarios/<int:pk>/tables/<slug:table>/<slug:key>/", api.TableRow.as_view(), name="row"),
]
