"""This app's pages."""

app_name = "dispatch"

urlpatterns = []
