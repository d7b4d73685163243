"""The jar under spark-submit, on two worker processes. Local mode gives the expected values."""

import json
import math
import os
import random
import re
import signal
import subprocess
import time
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
MODEL = "'y ~ x1 + x2 | unit + year' --unit unit --time year --lat lat --lon lon"
UNITS = 100_000
PATIENCE = 600


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("cluster")
    draw = random.Random(1)
    with (folder / "panel.csv").open("w") as panel:
        panel.write("unit,year,lat,lon,x1,x2,y\n")
        for unit in range(UNITS):
            lat, lon = draw.uniform(25, 49), draw.uniform(-124, -67)
            for year in range(3):
                x1, x2 = draw.gauss(math.sin(lat + year), 1), draw.gauss(0, 1)
                y = draw.gauss(x1 - x2 + math.sin(lon * year), 1)
                panel.write(f"{unit},{year},{lat:.5f},{lon:.5f},{x1:.5f},{x2:.5f},{y:.5f}\n")
    # The last stage of all is then the one that sums the pairs.
    (folder / "models.txt").write_text(
        f"spatial {folder}/panel.csv 'y ~ x1 + x2' --unit unit --time year --lat lat --lon lon"
        " --where 'unit < 300' --w knn:6 --model sdm --vcov robust --impacts\n"
        f"fit {folder}/panel.csv {MODEL} --cutoff 900 --lag 2\n"
    )
    return folder


@pytest.fixture(scope="module")
def master(folder):
    def cluster(command):
        environment = os.environ | {"HALOREG_CLUSTER": str(folder / "state")}
        script = [ROOT / "scripts/cluster", command]
        return subprocess.check_output(script, env=environment, text=True).strip()

    yield cluster("start")
    cluster("stop")


class Job:
    """One run of spark-submit, with Spark's log in a file."""

    def __init__(self, folder, name, master, *settings, arguments=None):
        self.log = folder / f"{name}.log"
        self.out = folder / f"{name}.json"
        command = [
            *("spark-submit", "--master", master, "--properties-file", ROOT / "conf/cluster.conf"),
            *("--driver-java-options", f"-Dlog4j2.configurationFile={ROOT}/conf/log4j2.properties"),
        ]
        for setting in [
            "spark.driver.host=127.0.0.1",
            "spark.driver.bindAddress=127.0.0.1",
            "spark.ui.enabled=false",
            "spark.default.parallelism=2",
            "spark.executor.memory=2g",
            "spark.scheduler.minRegisteredResourcesRatio=1",
            *settings,
        ]:
            command += ["--conf", setting]
        command.append(ROOT / "spark-job/target/haloreg.jar")
        command += arguments or ["batch", folder / "models.txt", "--format", "json"]
        environment = os.environ | {"HALOREG_LOG": "info", "SPARK_LOCAL_IP": "127.0.0.1"}
        with self.out.open("w") as out, self.log.open("w") as log:
            self.process = subprocess.Popen(command, stdout=out, stderr=log, env=environment)

    def wait_for(self, find):
        deadline = time.monotonic() + PATIENCE
        while not (found := find()):
            if self.process.poll() is not None or time.monotonic() > deadline:
                self.process.kill()
                pytest.fail("It never came to that:\n" + self.log.read_text()[-3000:])
            time.sleep(0.01)
        return found

    def numbers(self):
        assert self.process.wait(PATIENCE) == 0, self.log.read_text()[-3000:]
        return [
            [row["estimate"] for row in model["coefficients"] + model.get("impacts", [])]
            + [row["std_error"] for row in model["coefficients"] + model.get("impacts", [])]
            for model in json.loads(self.out.read_text())
        ]


@pytest.fixture(scope="module")
def undisturbed(folder, master):
    job = Job(folder, "undisturbed", master)
    assert len(job.numbers()) == 2
    return job


def test_the_cluster_matches_local_mode(folder, undisturbed):
    local = Job(folder, "local", "local[3]", "spark.default.parallelism=3")
    for here, there in zip(local.numbers(), undisturbed.numbers(), strict=True):
        assert there == pytest.approx(here, rel=1e-12, abs=0)
    assert len(set(re.findall(r"Finished task.*executor (\d+)", undisturbed.log.read_text()))) == 2


def test_an_executor_killed_among_the_pairs_changes_no_bit(folder, master, undisturbed):
    stage = re.findall(r"Starting task \S+ in stage (\d+)", undisturbed.log.read_text())[-1]
    job = Job(folder, "killed", master)
    begun = rf"Starting task \S+ in stage {stage}\.0.*executor (\d+)"
    executor = job.wait_for(lambda: re.search(begun, job.log.read_text()))[1]
    workers = ",".join(file.read_text().strip() for file in folder.glob("state/worker*.pid"))
    children = subprocess.check_output(
        ["ps", "-ww", "-o", "pid,args", "--ppid", workers], text=True
    )
    (pid,) = re.findall(rf"^ *(\d+) .*--executor-id {executor} ", children, re.MULTILINE)
    os.kill(int(pid), signal.SIGKILL)
    assert job.numbers() == undisturbed.numbers()
    assert re.search(rf"Lost task \S+ in stage {stage}\.0", job.log.read_text())


def test_too_little_memory_spills_and_changes_no_bit(folder, master, undisturbed):
    job = Job(folder, "small", master, "spark.executor.memory=512m", "spark.memory.fraction=0.03")
    assert job.numbers() == undisturbed.numbers()
    application = re.findall(r"app-\d+-\d+", job.log.read_text())[0]
    logs = "".join(log.read_text() for log in folder.glob(f"state/*/{application}/*/stderr"))
    assert re.search(r"rdd_\S+ to disk", logs)


def test_an_interrupted_run_leaves_no_partial_output(folder):
    outputs = folder / "outputs"
    outputs.mkdir()
    arguments = ["fit", folder / "panel.csv", "y ~ x1", "--predictions", outputs / "fitted.csv"]
    job = Job(folder, "interrupted", "local[2]", arguments=arguments)
    job.wait_for(lambda: any(outputs.glob(".*/*")))
    job.process.terminate()
    assert job.process.wait(PATIENCE) != 0
    assert list(outputs.iterdir()) == []
