# The R side of scripts/benchmark: Rscript peers.R WORKLOAD DATA FORMULA.
# A line of output is a peer, phase, seconds, column, value for x1, tolerance.
arguments <- commandArgs(trailingOnly = TRUE)
is_panel <- arguments[1] == "panel"
rows <- read.csv(arguments[2])
model <- as.formula(arguments[3])
cores <- parallel::detectCores()

# R evaluates the value only when it is needed, which is what is timed.
report <- function(peer, phase, column, tolerance, value) {
  seconds <- system.time(force(value))[["elapsed"]]
  name <- paste0(peer, "-", packageVersion(peer))
  cat(name, phase, seconds, column, sprintf("%.17g", value), tolerance, "\n")
}

if (requireNamespace("fixest", quietly = TRUE)) {
  fixest::setFixest_nthreads(cores)
  fit <- fixest::feols(model, rows, vcov = "iid")
  report("fixest", "estimate", "estimate", 1e-8, {
    coef(fixest::feols(model, rows, vcov = "iid"))[["x1"]]
  })
  if (!is_panel) {
    # Its Earth has a radius of 6376 km, and its distance is approximate.
    report("fixest", "covariance", "std_error", 2e-3, sqrt(fixest::vcov_conley(
      fit, "lat", "lon", cutoff = 500 * 6376 / 6371,
      distance = "spherical", vcov_fix = FALSE
    )["x1", "x1"]))
  }
}

if (requireNamespace("fastconley", quietly = TRUE)) {
  fit <- lfe::felm(model, rows, keepCX = TRUE)
  report("fastconley", "covariance", "std_error", 1e-8, {
    sqrt(fastconley::vcovSpHAC(
      fit, unit = if (is_panel) "unit", time = if (is_panel) "year",
      lat = "lat", lon = "lon", dist_fn = "haversine", dist_cutoff = 500,
      kernel = if (is_panel) "bartlett" else "uniform",
      lag_cutoff = if (is_panel) 5 else 0,
      balanced_pnl = is_panel, ncores = cores
    )["x1", "x1"])
  })
}
