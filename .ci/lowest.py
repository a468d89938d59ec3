"""Print the lowest version that pyproject.toml allows of each library that users install, as pip constraints."""

import re
import tomllib
from pathlib import Path

project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text(encoding="utf-8"))["project"]
extras = project["optional-dependencies"]
for_users = [each for name in extras.keys() - {"test", "lint", "docs", "benchmark"} for each in extras[name]]
for requirement in project["dependencies"] + for_users:
    found = re.fullmatch(r"([\w.-]+)(?:\[.*\])?\s*>=\s*([\w.]+)[^;]*(;.*)?", requirement)
    if not found:
        raise SystemExit(f"pyproject.toml: {requirement} needs a lower bound, as NAME>=VERSION")
    print(f"{found[1]}=={found[2]}{found[3] or ''}")
