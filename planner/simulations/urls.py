"""This app's pages."""

app_name = "simulations"

urlpatterns = []
