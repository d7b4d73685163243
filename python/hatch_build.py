"""Puts the jar into the package, building it first when it is missing or stale."""

import shutil
import subprocess
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class JarHook(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if Path(self.root, "src/haloreg/haloreg.jar").exists():  # An sdist brings it.
            return
        jar = built_jar(Path(self.root).parent)
        if version != "editable":  # That finds the jar where Maven leaves it.
            folder = "src/haloreg" if self.target_name == "sdist" else "haloreg"
            build_data["force_include"][str(jar)] = f"{folder}/haloreg.jar"


def built_jar(checkout: Path) -> Path:
    jar = checkout / "spark-job/target/haloreg.jar"
    sources = [*checkout.glob("*/src/main/**/*"), *checkout.glob("*/pom.xml"), checkout / "pom.xml"]
    if not jar.exists() or any(path.stat().st_mtime > jar.stat().st_mtime for path in sources):
        maven = shutil.which("mvn")
        if maven is None:
            raise RuntimeError(
                "Installing haloreg from source needs Maven and a JDK 17 or 21, and mvn is not "
                "on the PATH. Install them, or install a wheel that was built elsewhere."
            )
        subprocess.run([maven, "-B", "-q", "-Dquick", "package"], cwd=checkout, check=True)
    return jar
