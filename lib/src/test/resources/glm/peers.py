"""Simulates panel.csv, and writes what pyfixest and statsmodels make of it to peers.json."""

import json
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyfixest as pf
import statsmodels
import statsmodels.api as sm
import statsmodels.formula.api as smf

HERE = Path(__file__).parent
SLOPES = ["x1", "x2"]
FAMILIES = {
    "poisson": sm.families.Poisson(),
    "logit": sm.families.Binomial(),
    "probit": sm.families.Binomial(sm.families.links.Probit()),
}
Case = dict[str, Any]


def simulate() -> pd.DataFrame:
    """Thirty units in eight years. The outcomes of units 0 and 1 are always 0."""
    random = np.random.default_rng(8)
    unit, year = np.divmod(np.arange(240), 8)
    data = pd.DataFrame({"unit": unit, "year": year, "state": unit % 10})
    data[["x1", "x2", "exposure"]] = random.normal(size=(240, 3)).round(2) * [1, 1, 0.5]
    data["w"] = random.integers(1, 5, 240)
    index = 0.5 * data.x1 - 0.3 * data.x2 + data.exposure + 0.4 * random.normal(size=30)[unit]
    data["events"] = random.poisson(np.exp(index + random.normal(size=240) / 2)) * (unit > 1)
    data["any"] = (data.events > 0).astype(int)
    return data.round(3)


def outcome(family: str) -> str:
    return "events" if family == "poisson" else "any"


def by_pyfixest(data: pd.DataFrame, family: str, vcov: str, **options: str) -> Case:
    """Its default small-sample factors are haloreg's, except that iid errors get none here."""
    formula = f"{outcome(family)} ~ x1 + x2 | unit + year"
    settings = {
        "vcov": {"iid": "iid", "robust": "hetero", "cluster": {"CRV1": "state"}}[vcov],
        "ssc": pf.ssc(k_adj=vcov != "iid"),
        "iwls_tol": 1e-14,
        "iwls_maxiter": 200,
        "demeaner": pf.MapDemeaner(fixef_tol=1e-13),
        **options,
    }
    if family == "poisson":
        fit = pf.fepois(formula, data, **settings)
    else:
        fit = pf.feglm(formula, varying(data), family=family, **settings)
    return {
        "peer": f"pyfixest {pf.__version__}",
        "formula": formula,
        "options": {"family": family, **errors(vcov), **options},
        "n": int(fit._N),
        "estimates": list(fit.coef()[SLOPES]),
        "std_errors": list(fit.se()[SLOPES]),
        "stats": {},
    }


def varying(data: pd.DataFrame) -> pd.DataFrame:
    return data[data.groupby("unit")["any"].transform("nunique") > 1]


def errors(vcov: str) -> dict[str, str]:
    return {"cluster": "state"} if vcov == "cluster" else {"vcov": vcov}


def by_statsmodels(data: pd.DataFrame, family: str, weight_type: str, effects: bool) -> Case:
    """With dummies for the effects, an offset, and the inverse expected information."""
    rows = data if not effects else data[data.unit > 1] if family == "poisson" else varying(data)
    slopes = f"{outcome(family)} ~ x1 + x2"
    fit = smf.glm(
        slopes + (" + C(unit) + C(year)" if effects else ""),
        rows,
        family=FAMILIES[family],
        offset=rows.exposure,
        **{"freq_weights" if weight_type == "frequency" else "var_weights": rows.w},
    ).fit(tol=1e-13, tol_criterion="params")
    return {
        "peer": f"statsmodels {statsmodels.__version__}",
        "formula": slopes + (" | unit + year" if effects else ""),
        "options": {
            "family": family,
            "vcov": "iid",
            "offset": "exposure",
            "weights": "w",
            "weight-type": weight_type,
        },
        "n": int(rows.w.sum()) if weight_type == "frequency" else len(rows),
        "estimates": list(fit.params[SLOPES]),
        "std_errors": list(fit.bse[SLOPES]),
        "stats": {
            "log_likelihood": fit.llf,
            "deviance": fit.deviance,
            "deviance_null": fit.null_deviance,
            "aic": fit.aic,
        },
    }


def main() -> None:
    data = simulate()
    data.to_csv(HERE / "panel.csv", index=False)
    cases = [by_pyfixest(data, "poisson", "cluster", weights="w", offset="exposure")]
    for family, vcov in zip(FAMILIES, ["iid", "robust", "cluster"]):
        cases.append(by_pyfixest(data, family, vcov))
        cases.append(by_statsmodels(data, family, "analytic", effects=True))
        cases.append(by_statsmodels(data, family, "frequency", effects=False))
    lines = ",\n".join(json.dumps(case) for case in cases)
    (HERE / "peers.json").write_text(f"[\n{lines}\n]\n")


if __name__ == "__main__":
    main()
