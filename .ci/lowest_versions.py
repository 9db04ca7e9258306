"""Print a pip constraint for each requirement in pyproject.toml, which holds it to the lowest version it declares."""

import re
import tomllib
from pathlib import Path

project = tomllib.loads((Path(__file__).parent.parent / "pyproject.toml").read_text())["project"]
extras = [requirement for extra in project["optional-dependencies"].values() for requirement in extra]

for requirement in project["dependencies"] + extras:
    if requirement.startswith(f"{project['name']}["):
        continue
    lowest = re.fullmatch(r"([\w.-]+)>=([\d.]+)(,<[\d.]+)?", requirement)
    if lowest is None:
        raise SystemExit(f"pyproject.toml: write {requirement!r} as name>=lowest or name>=lowest,<limit")
    print(f"{lowest[1]}=={lowest[2]}")
