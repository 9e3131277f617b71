"""This app's pages."""

app_name = "exports"

urlpatterns = []
