"""Carries a request to the JVM, through Py4J or Spark Connect, attaching the jar if need be."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import Any

from haloreg._session import jar

_BRIDGE = "org.haloreg.bridge.Bridge"
_TRANSFORMER = "org.haloreg.ml.connect.BridgeTransformer"

Transport = Callable[[str], str]


def is_connect(spark: Any) -> bool:
    return ".connect." in type(spark).__module__


def transport(spark: Any) -> Transport:
    return _Connect(spark) if is_connect(spark) else _py4j(spark)


def _no_jar(further: str = "") -> RuntimeError:
    return RuntimeError(
        f"This Spark lacks the haloreg jar, and it could not be attached from here. Copy {jar()} "
        "to the cluster: on Databricks, to a volume, and install it under Compute > Libraries; "
        "elsewhere, start Spark with --jars or spark.jars." + further
    )


def _py4j(spark: Any) -> Transport:
    from py4j.java_gateway import JavaClass
    from py4j.protocol import Py4JError

    session = spark._jsparkSession
    bridge = getattr(spark._jvm, _BRIDGE)
    if isinstance(bridge, JavaClass):
        return lambda request: str(bridge.call(session, request))
    try:
        call = _attached_call(spark)
    except (Py4JError, OSError) as cause:
        raise _no_jar() from cause

    def invoke(request: str) -> str:
        arguments = spark.sparkContext._gateway.new_array(spark._jvm.Object, 2)
        arguments[0], arguments[1] = session, request
        return str(call.invoke(None, arguments))

    return invoke


def _attached_call(spark: Any) -> Any:
    """Bridge.call, from a jar that is added to the running application."""
    uri = Path(jar()).resolve(strict=True).as_uri()
    spark.sparkContext._jsc.addJar(uri)
    loader = spark._jsparkSession.sharedState().jarClassLoader()
    loader.addURL(spark._jvm.java.net.URL(uri))
    return next(m for m in loader.loadClass(_BRIDGE).getMethods() if m.getName() == "call")


class _Connect:
    """Spark Connect runs JVM code for Python only as a stage of Spark ML."""

    def __init__(self, spark: Any) -> None:
        if int(spark.version.split(".")[0]) < 4:
            raise RuntimeError(
                "Over Spark Connect, haloreg's Python package needs Spark 4. Use a classic session "
                "(on Databricks, dedicated access mode), or run the jar as a job."
            )
        self._spark = spark
        self._reached = False

    def __call__(self, request: str) -> str:
        try:
            return self._send(request)
        except Exception as cause:
            if self._reached or _TRANSFORMER not in str(cause):
                raise
        try:
            self._spark.addArtifacts(jar())
            return self._send(request)
        except Exception as cause:
            raise _no_jar(
                " If this Spark Connect server allows no ML stages but Spark's own, use a classic "
                "session (on Databricks, dedicated access mode), or run the jar as a job."
            ) from cause

    def _send(self, request: str) -> str:
        from pyspark.ml.connect.proto import TransformerRelation
        from pyspark.ml.connect.serialize import serialize_param
        from pyspark.sql.connect import proto
        from pyspark.sql.connect.dataframe import DataFrame

        params = proto.MlParams(params={"request": serialize_param([request], self._spark.client)})
        stage = TransformerRelation(
            self._spark.range(0)._plan, _TRANSFORMER, params, "haloregBridge", is_model=False
        )
        reply = DataFrame(stage, self._spark).collect()[0][0]
        self._reached = True
        return str(reply)
