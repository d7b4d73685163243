# Shared by .ci/python and .ci/versions, which run in a folder outside the checkout.
set -euo pipefail
shopt -s inherit_errexit

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
support=$root/.ci/support
jar=$root/spark-job/target/haloreg.jar
work=$(mktemp -d)
server=
trap 'stop_server; rm -rf "$work"' EXIT
cd "$work"

# Databricks 16.4 and 17.3 have the first two.
OLDEST=3.5.2
FIRST_4=4.0.0
NEWEST=4.3.0

unset SPARK_REMOTE HALOREG_JAR
export SPARK_LOCAL_IP=127.0.0.1 SPARK_CONF_DIR=$work/conf PIP_DISABLE_PIP_VERSION_CHECK=1
export PYTHONPATH=$work/site PYTHONPYCACHEPREFIX=${XDG_CACHE_HOME:-$HOME/.cache}/haloreg/bytecode
# These runs are too short for the optimising compiler to pay.
export JAVA_TOOL_OPTIONS="-XX:TieredStopAtLevel=1 -XX:+UseSerialGC"
mkdir conf
cp "$root/conf/laptop.conf" conf/spark-defaults.conf
cp "$root/conf/log4j2.properties" conf/

stop_server() {
  if [ -n "$server" ]; then
    kill "$server" || true
    wait "$server" || true
    server=
  fi
}

# Puts that Spark, and a Python with the tests' packages, first on the PATH.
use_spark() {
  local venv packages=$support/requirements.txt
  venv=$("$root/.ci/spark" "$1")
  [ "$1" != "$OLDEST" ] || packages=$support/requirements-oldest.txt
  export PATH=$venv/bin:$PATH SPARK_HOME=$venv/spark
  pip install --quiet --no-compile -r "$packages"
}

# From a wheel, a folder or a URL.
install_haloreg() {
  rm -rf site
  pip install --quiet --no-deps --target site "$1"
}

run_pytest() {
  python -m pytest -q -rs -p no:cacheprovider "$root/python/tests"
}

# Runs the steps that are named, each a function and its arguments.
run_steps() {
  local step start
  for step in "$@"; do
    echo "== $step"
    start=$SECONDS
    $step
    echo "== $step: $((SECONDS - start)) s"
  done
}
