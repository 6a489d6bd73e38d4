# Writes between_rivers.csv. From the project's root: Rscript tests/limits/reference/between_rivers.R
bush <- read.csv("catchstats/limits/published/bush_cohorts.csv")
girnock <- subset(read.csv("analyses/tables/girnock_cohorts.csv"), eggs > 0)
both <- rbind(
  data.frame(k = 1, S = bush$eggs / 4106, R = (bush$smolts_age1 + bush$smolts_older) / 4106),
  data.frame(k = 2, S = girnock$eggs / 469, R = girnock$smolts_total / 469)
)
models <- list(common = c(1, 1), separate_a = c(2, 1), separate_b = c(1, 2), separate_both = c(2, 2))
rows <- list()
for (errors in c("normal", "lognormal")) for (model in names(models)) {
  n <- models[[model]]
  both$i <- pmin(both$k, n[1])
  both$j <- pmin(both$k, n[2])
  form <- if (errors == "normal") R ~ 1 / (a[i] + b[j] / S) else log(R) ~ -log(a[i] + b[j] / S)
  fit <- nls(form, both, list(a = rep(0.15, n[1]), b = rep(20, n[2])), control = list(tol = 1e-6))
  found <- coef(summary(fit))
  rows[[length(rows) + 1]] <- data.frame(
    errors, model, estimate = found[, 1], std_error = found[, 2],
    deviance = deviance(fit), df = df.residual(fit)
  )
}
write.csv(do.call(rbind, rows), "tests/limits/reference/between_rivers.csv", row.names = FALSE)
