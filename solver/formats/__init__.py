"""Problems and plans in and out of files. The web application uses the names below; docs/tables.md has the formats."""

from solver.formats.choices import Choices
from solver.formats.columns import COLUMNS, SETTINGS, Column, blank_template
from solver.formats.files import read_files, read_problem
from solver.formats.findings import Tables
from solver.formats.from_tables import problem_from_tables
from solver.formats.plan_file import plan_from_dict, plan_to_dict, read_plan, write_plan
from solver.formats.preview import Preview, preview_files
from solver.formats.to_tables import problem_to_tables

__all__ = [
    "COLUMNS",
    "SETTINGS",
    "Choices",
    "Column",
    "Preview",
    "Tables",
    "blank_template",
    "plan_from_dict",
    "plan_to_dict",
    "preview_files",
    "problem_from_tables",
    "problem_to_tables",
    "read_files",
    "read_plan",
    "read_problem",
    "write_plan",
]
