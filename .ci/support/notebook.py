"""Runs the cells of a Python notebook as Databricks would, in a session that lacks the jar."""

import ast
import os
import sys
from pathlib import Path
from typing import Any

import pytest
from pyspark.sql import SparkSession

import haloreg

spark = SparkSession.builder.master("local[2]").getOrCreate()

os.environ["HALOREG_JAR"] = "missing.jar"
with pytest.raises(RuntimeError, match="install it under Compute > Libraries"):
    haloreg.options()
del os.environ["HALOREG_JAR"]

scope: dict[str, Any] = {"spark": spark, "display": lambda table: table.show(3)}
for cell in Path(sys.argv[1]).read_text("utf-8").split("# COMMAND ----------"):
    statements = ast.parse(cell).body
    last = statements.pop() if statements and isinstance(statements[-1], ast.Expr) else None
    exec(compile(ast.Module(statements, []), "cell", "exec"), scope)
    shown = eval(ast.unparse(last), scope) if last else None
    assert shown is None or "<table" in shown._repr_html_(), cell

assert scope["spark"] is spark
assert scope["fit"].coef()["x"] == pytest.approx(1, abs=0.1)
spark.stop()
with pytest.raises(ValueError, match="session has ended"):
    scope["fit"].with_covariance(cutoff=50)
print("The Python notebook ran.")
