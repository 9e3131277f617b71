import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Company",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.TextField()),
            ],
            options={
                "verbose_name_plural": "companies",
                "ordering": ("pk",),
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Scenario",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=200)),
                ("on_globe", models.BooleanField(default=True)),
                ("revision", models.PositiveIntegerField(default=1, help_text="Rises with each change to the tables.")),
                ("notices", models.JSONField(default=list, help_text="What the last upload may not have meant.")),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("updated_at", models.DateTimeField(auto_now=True)),
                ("speed_kmh", models.FloatField(default=40.0)),
                ("detour_factor", models.FloatField(null=True)),
                ("fewest_vehicles", models.BooleanField(default=False)),
                ("charging", models.TextField(default="partial")),
                ("site_visits", models.IntegerField(null=True)),
                ("price_service", models.BooleanField(default=True)),
                ("price_charging", models.BooleanField(default=True)),
                (
                    "owner",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="scenarios",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ("-updated_at", "-pk"),
            },
        ),
        migrations.CreateModel(
            name="Leg",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("origin", models.TextField()),
                ("destination", models.TextField()),
                ("km", models.FloatField()),
                ("minutes", models.FloatField()),
                (
                    "scenario",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="%(class)ss", to="scenarios.scenario"
                    ),
                ),
            ],
            options={
                "ordering": ("pk",),
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Depot",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("code", models.TextField()),
                ("name", models.TextField(blank=True)),
                ("lat", models.FloatField(null=True)),
                ("lon", models.FloatField(null=True)),
                ("x", models.FloatField(null=True)),
                ("y", models.FloatField(null=True)),
                ("elevation_m", models.FloatField()),
                ("opens", models.FloatField()),
                ("closes", models.FloatField(null=True)),
                (
                    "company",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="%(class)ss",
                        to="scenarios.company",
                    ),
                ),
                (
                    "scenario",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="%(class)ss", to="scenarios.scenario"
                    ),
                ),
            ],
            options={
                "ordering": ("pk",),
                "abstract": False,
            },
        ),
        migrations.AddField(
            model_name="company",
            name="scenario",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="companies", to="scenarios.scenario"
            ),
        ),
        migrations.CreateModel(
            name="Charger",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("code", models.TextField()),
                ("name", models.TextField(blank=True)),
                ("power_kw", models.FloatField(null=True)),
                ("curve", models.JSONField(default=list, help_text="Steps of [up to this % of the battery, kW].")),
                ("daily_cost", models.FloatField()),
                (
                    "scenario",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="%(class)ss", to="scenarios.scenario"
                    ),
                ),
            ],
            options={
                "ordering": ("pk",),
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Site",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("code", models.TextField()),
                ("name", models.TextField(blank=True)),
                ("lat", models.FloatField(null=True)),
                ("lon", models.FloatField(null=True)),
                ("x", models.FloatField(null=True)),
                ("y", models.FloatField(null=True)),
                ("elevation_m", models.FloatField()),
                ("power_kw", models.FloatField(null=True)),
                ("opens", models.FloatField()),
                ("closes", models.FloatField(null=True)),
                ("stop_min", models.FloatField()),
                ("plugs", models.IntegerField(null=True)),
                (
                    "charger",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="sites",
                        to="scenarios.charger",
                    ),
                ),
                (
                    "company",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="%(class)ss",
                        to="scenarios.company",
                    ),
                ),
                (
                    "scenario",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="%(class)ss", to="scenarios.scenario"
                    ),
                ),
            ],
            options={
                "ordering": ("pk",),
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Vehicle",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("code", models.TextField()),
                ("name", models.TextField(blank=True)),
                ("count", models.IntegerField(null=True)),
                ("end_depots", models.JSONField(default=list, help_text="Codes of depots.")),
                ("shift_start", models.FloatField()),
                ("shift_end", models.FloatField(null=True)),
                ("max_duration_min", models.FloatField(null=True)),
                ("capacity", models.JSONField(default=dict, help_text="Room by thing.")),
                ("battery_kwh", models.FloatField(null=True)),
                ("consumption_kwh_per_km", models.FloatField(null=True)),
                ("max_charge_kw", models.FloatField(null=True)),
                ("start_soc_pct", models.FloatField()),
                ("reserve_soc_pct", models.FloatField()),
                ("end_soc_pct", models.FloatField()),
                ("fixed_cost", models.FloatField()),
                ("cost_per_km", models.FloatField(null=True)),
                ("cost_per_hour", models.FloatField(null=True)),
                (
                    "depot",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.DO_NOTHING, related_name="vehicles", to="scenarios.depot"
                    ),
                ),
                (
                    "scenario",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="%(class)ss", to="scenarios.scenario"
                    ),
                ),
            ],
            options={
                "ordering": ("pk",),
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Request",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("code", models.TextField()),
                ("name", models.TextField(blank=True)),
                ("lat", models.FloatField(null=True)),
                ("lon", models.FloatField(null=True)),
                ("x", models.FloatField(null=True)),
                ("y", models.FloatField(null=True)),
                ("elevation_m", models.FloatField()),
                ("earliest", models.FloatField()),
                ("latest", models.FloatField(null=True)),
                ("service_min", models.FloatField()),
                ("load", models.JSONField(default=dict, help_text="Amounts by thing.")),
                ("weight_kg", models.FloatField()),
                (
                    "company",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="%(class)ss",
                        to="scenarios.company",
                    ),
                ),
                (
                    "scenario",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="%(class)ss", to="scenarios.scenario"
                    ),
                ),
            ],
            options={
                "ordering": ("pk",),
                "abstract": False,
                "constraints": [models.UniqueConstraint(fields=("scenario", "code"), name="request_code_is_unique")],
            },
        ),
        migrations.AddConstraint(
            model_name="depot",
            constraint=models.UniqueConstraint(fields=("scenario", "code"), name="depot_code_is_unique"),
        ),
        migrations.AddConstraint(
            model_name="company",
            constraint=models.UniqueConstraint(fields=("scenario", "name"), name="company_name_is_unique"),
        ),
        migrations.AddConstraint(
            model_name="charger",
            constraint=models.UniqueConstraint(fields=("scenario", "code"), name="charger_code_is_unique"),
        ),
        migrations.AddConstraint(
            model_name="site",
            constraint=models.UniqueConstraint(fields=("scenario", "code"), name="site_code_is_unique"),
        ),
        migrations.AddConstraint(
            model_name="vehicle",
            constraint=models.UniqueConstraint(fields=("scenario", "code"), name="vehicle_code_is_unique"),
        ),
    ]
