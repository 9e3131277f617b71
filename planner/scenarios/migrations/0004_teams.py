import django.db.models.deletion
from django.db import migrations, models
from django.db.migrations.state import StateApps


def give_scenarios_to_their_owners_teams(apps: StateApps, editor: object) -> None:
    own = apps.get_model("accounts", "Membership").objects.filter(user=models.OuterRef("owner")).order_by("pk")
    apps.get_model("scenarios", "Scenario").objects.update(team=models.Subquery(own.values("team")[:1]))


def team(*, null: bool) -> models.ForeignKey:
    return models.ForeignKey(
        null=null, on_delete=django.db.models.deletion.PROTECT, related_name="scenarios", to="accounts.team"
    )


class Migration(migrations.Migration):
    dependencies = [("accounts", "0002_teams"), ("scenarios", "0003_rides_and_swaps")]

    operations = [
        migrations.AddField("scenario", "team", team(null=True)),
        migrations.RunPython(give_scenarios_to_their_owners_teams, migrations.RunPython.noop),
        migrations.AlterField("scenario", "team", team(null=False)),
    ]
