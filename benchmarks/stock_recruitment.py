"""1,000 bootstrap fits of each curve to the River Bush, against a loop over R's nls.

    python benchmarks/stock_recruitment.py

R starts every fit from the estimates, and only its loop is timed. catchstats is timed from the
table to the intervals, with the search for the estimates.
"""

import warnings
from functools import partial

from timing import best_seconds, machine, run_r

import catchstats as cs

MEANS = {
    "cushing": "alpha * stock^(1 - beta)",
    "beverton_holt": "alpha * stock / (1 + beta * stock)",
    "ricker": "alpha * stock * exp(-beta * stock)",
    "shepherd": "alpha * stock / (1 + (beta * stock)^lambda)",
}
R_LOOP = """
series <- data.frame(stock = c({stock}), y = log(c({recruits})))
form <- y ~ log({mean})
start <- list({start})
centre <- log(eval(quote({mean}), c(start, series)))
errors <- series$y - centre
set.seed(1)
failures <- 0
seconds <- system.time(for (i in 1:1000) {{
  series$y <- centre + sample(errors, replace = TRUE)
  refit <- try(suppressWarnings(nls(form, series, start)), silent = TRUE)
  failures <- failures + inherits(refit, "try-error")
}})[["elapsed"]]
cat(seconds, failures)
"""


def bootstrap(curve: str) -> dict[str, float]:
    table = cs.fit_stock_recruitment(cs.limits.bush_series(), curve, draws=1000).coefficients()
    return dict(zip(table["term"], table["estimate"], strict=True))


def main() -> None:
    warnings.simplefilter("ignore", cs.CatchstatsWarning)
    print(machine())
    series = cs.limits.bush_series()
    columns = {name: ", ".join(map(str, series[name])) for name in ("stock", "recruits")}
    for curve, mean in MEANS.items():
        start = ", ".join(f"{term} = {value}" for term, value in bootstrap(curve).items())
        ours = best_seconds(partial(bootstrap, curve))
        line = f"{curve:14} catchstats {ours:.3f} s"
        if printed := run_r(R_LOOP.format(mean=mean, start=start, **columns)):
            theirs, failures = map(float, printed.split())
            line += f"   R {theirs:.2f} s, {failures:.0f} fits failed"
            line += f"   {theirs / ours:.1f} times faster (goal: 5)"
        print(line)


if __name__ == "__main__":
    main()
