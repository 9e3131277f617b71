import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("scenarios", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Run",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("scenario_revision", models.PositiveIntegerField()),
                ("options", models.JSONField(help_text="The keywords of `solver.Options`.")),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("queued", "Queued"),
                            ("running", "Running"),
                            ("finished", "Finished"),
                            ("stopped", "Stopped"),
                            ("failed", "Failed"),
                        ],
                        db_index=True,
                        default="queued",
                        max_length=16,
                    ),
                ),
                (
                    "phase",
                    models.CharField(
                        choices=[
                            ("waiting", "Waiting"),
                            ("compiling", "Compiling"),
                            ("searching", "Searching"),
                            ("done", "Done"),
                        ],
                        default="waiting",
                        max_length=16,
                    ),
                ),
                ("progress", models.FloatField(default=0.0)),
                ("elapsed_s", models.FloatField(default=0.0)),
                ("iterations", models.BigIntegerField(default=0)),
                ("stop_requested", models.BooleanField(default=False)),
                ("error", models.TextField(blank=True)),
                (
                    "attempt",
                    models.PositiveIntegerField(
                        default=0, help_text="Rises with each claim; only the latest may write."
                    ),
                ),
                ("crashes", models.PositiveIntegerField(default=0, help_text="How many attempts lost their worker.")),
                ("worker", models.TextField(blank=True)),
                ("sent_at", models.DateTimeField(help_text="When its last message went to the broker.", null=True)),
                ("heartbeat_at", models.DateTimeField(null=True)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("started_at", models.DateTimeField(null=True)),
                ("finished_at", models.DateTimeField(null=True)),
                ("plan_version", models.PositiveIntegerField(default=0)),
                ("figures", models.JSONField(help_text="The key figures of the plan.", null=True)),
                ("plan", models.TextField(blank=True, help_text="The best plan so far, as the text of a plan file.")),
                (
                    "scenario",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="runs", to="scenarios.scenario"
                    ),
                ),
            ],
            options={
                "ordering": ("-pk",),
            },
        ),
        migrations.CreateModel(
            name="Worker",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.TextField(unique=True)),
                ("slots", models.PositiveIntegerField(help_text="How many runs it carries out at once.")),
                ("kernels_ready", models.BooleanField(default=False)),
                ("seen_at", models.DateTimeField()),
            ],
        ),
        migrations.CreateModel(
            name="Snapshot",
            fields=[
                (
                    "run",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="snapshot",
                        serialize=False,
                        to="runs.run",
                    ),
                ),
                ("tables", models.JSONField(help_text="Table name -> rows of column -> cell text.")),
            ],
        ),
    ]
