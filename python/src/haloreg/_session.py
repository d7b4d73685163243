"""Finds the jar and the Spark session."""

from __future__ import annotations

import os
import sys
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from pyspark.sql import SparkSession

_LOCAL = {
    "spark.master": "local[*]",
    "spark.app.name": "haloreg",
    "spark.driver.host": "127.0.0.1",
    "spark.driver.bindAddress": "127.0.0.1",
    "spark.ui.enabled": "false",
    "spark.ui.showConsoleProgress": "false",
    "spark.sql.shuffle.partitions": "8",
    "spark.sql.adaptive.enabled": "false",
    "spark.shuffle.compress": "false",
}


def jar() -> str:
    """The path of the jar that this package carries, or the one that HALOREG_JAR names."""
    carried = Path(__file__).with_name("haloreg.jar")
    in_checkout = (carried.parent / "../../../spark-job/target/haloreg.jar").resolve()
    found = in_checkout if in_checkout.exists() and not carried.exists() else carried
    return os.environ.get("HALOREG_JAR") or str(found)


def session(config: dict[str, str] | None = None) -> SparkSession:
    """The running Spark session, or else a local one with the jar and `config`.

    Unless `config` sets spark.driver.memory, a local session may take 60% of the machine's memory.
    """
    try:
        from pyspark.sql import SparkSession
    except ModuleNotFoundError:
        raise ModuleNotFoundError(
            "haloreg needs PySpark 3.5 or later, and Java 17 or 21: pip install pyspark"
        ) from None
    try:
        return SparkSession.active()
    except RuntimeError:
        builder = SparkSession.builder
    settings = dict(config or {})
    if not {"SPARK_REMOTE", "PYSPARK_GATEWAY_PORT"} & set(os.environ) and (
        "spark.remote" not in settings
    ):
        settings = {**_local_settings(settings), **settings}
    for key, value in settings.items():
        builder = builder.config(key, value)
    return builder.getOrCreate()


def _local_settings(own: dict[str, str]) -> dict[str, str]:
    if "spark.master" in own and not own["spark.master"].startswith("local"):
        return {"spark.jars": Path(jar()).absolute().as_uri()}
    os.environ.setdefault("SPARK_LOCAL_IP", "127.0.0.1")
    os.environ.setdefault("PYSPARK_PYTHON", sys.executable)
    return {
        **_LOCAL,
        # Spark would log a stack trace for each mistake that a task finds in the data.
        "spark.log.level": os.environ.get("HALOREG_LOG", "off").upper(),
        "spark.driver.extraClassPath": jar(),
        "spark.driver.extraJavaOptions": "--add-modules=jdk.incubator.vector",
        "spark.driver.memory": f"{max(1024, _memory() * 6 // 10 >> 20)}m",
    }


def _memory() -> int:
    """The bytes of the machine, or of its container if that has fewer."""
    if not hasattr(os, "sysconf"):
        return 8 << 30
    physical = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    try:
        return min(physical, int(Path("/sys/fs/cgroup/memory.max").read_text()))
    except (OSError, ValueError):
        return physical
