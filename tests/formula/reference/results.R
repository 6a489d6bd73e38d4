# Store the results that a table of cases cannot ask for, each as a table with our column names.
#
#   Rscript results.R
#
# Needs car, emmeans, jsonlite, lmtest, MASS, mgcv, sandwich and statmod.

suppressMessages({library(splines); library(emmeans); library(sandwich)})
invisible(Sys.setlocale("LC_CTYPE", "C.UTF-8"))
invisible(Sys.setlocale("LC_COLLATE", "C"))

read <- function(name) read.csv(file.path("data", paste0(name, ".csv")), check.names = FALSE,
                                stringsAsFactors = TRUE, na.strings = c("", "NA"))
named <- function(table, names) setNames(as.data.frame(unclass(table)), strsplit(names, " ")[[1]])
last <- function(table, names) named(tail(as.list(table), lengths(strsplit(names, " "))), names)
MEANS <- "mean std_error df lower upper"
TESTED <- "estimate std_error statistic p_value"
tight <- glm.control(1e-13, 200)

one <- read("one_river")
rivers <- na.omit(read("monthly"))
book <- subset(na.omit(read("logbook")), hooked > 0)
new <- data.frame(flow = c(2, 30, 400), month = c(3, 7, 10), year = c(2001, 2005, 2014),
                  `rod days` = c(10, 100, 1000), check.names = FALSE)

classic <- lm(log10(catch + 1) ~ log10(flow) + factor(month) + factor(year), one)
weighted <- lm(sqrt(catch) ~ ns(flow, 3) + poly(month, 2) + scale(year), one, weights = `rod days`)
slopes <- lm(log(catch + 1) ~ log(flow) * river + factor(month), rivers)
cells <- lm(log(catch + 1) ~ log(flow) + river * factor(month), rivers)
rate <- glm(catch ~ log(flow) + factor(month) + offset(log(`rod days`)), poisson, one, control = tight)
quasi <- update(rate, family = quasipoisson)
negbin <- MASS::glm.nb(formula(rate), one, control = tight)
weight <- glm(mean_kg ~ month + river, Gamma("log"), rivers, catch, control = tight)
landed <- glm(cbind(caught, missed) ~ height + method, binomial, book, control = tight)
models <- list(classic = classic, weighted = weighted, rate = rate, quasi = quasi, negbin = negbin,
               weight = weight, landed = landed)

means <- function(...) last(summary(suppressMessages(emmeans(...))), MEANS)
trends <- function(...) last(summary(emtrends(...)), "slope std_error df lower upper")
robust <- function(model, covariance, df) {
  named(head(lmtest::coeftest(model, covariance, df)[, ], 4), TESTED)
}
interval <- function(...) named(predict(...), "fit lower upper")
compared <- function(...) last(anova(...), "df change statistic p_value")[c(1, 3, 4)]
ratio <- function(...) last(lmtest::lrtest(...), "df statistic p_value")
wald <- function(...) head(named(car::Anova(...), "df statistic p_value"), -1)

results <- list(
  means_of_two = means(cells, c("river", "month"), nesting = NULL),
  means_overall = means(classic, "1"),
  means_of_logs = means(slopes, "river", type = "response"),
  means_of_roots = means(lm(sqrt(catch) ~ flow + factor(month), one), "month", type = "response"),
  means_at = means(slopes, "river", at = list(flow = c(5, 20), month = 6:7)),
  means_along = means(weighted, "flow", at = list(flow = c(5, 20, 60)), level = 0.9),
  means_per_day = means(quasi, "month", offset = 0, type = "response"),
  means_of_counts = means(negbin, "month", type = "response"),
  means_of_shares = means(landed, "method", type = "response"),
  means_robust = means(slopes, "river", vcov. = vcovHC(slopes)),
  contrasts_of_years = last(summary(pairs(emmeans(classic, "year"))),
                            "estimate std_error df statistic p_value"),
  contrasts_within = last(summary(pairs(emmeans(slopes, ~ river | month, at = list(month = 3:4)))),
                          "estimate std_error df statistic p_value"),
  slopes_by_river = trends(slopes, "river", "log(flow)"),
  slopes_by_column = trends(slopes, "river", "flow", delta.var = 1e-6),
  slopes_of_counts = trends(glm(catch ~ month * river, poisson, rivers, control = tight),
                            "river", "month"),
  confidence = interval(classic, new, interval = "confidence"),
  prediction = interval(classic, new, interval = "prediction", level = 0.9),
  prediction_unlogged = 10^interval(classic, new, interval = "prediction") - 1,
  prediction_weighted = interval(weighted, new, interval = "prediction", weights = new$`rod days`),
  prediction_of_counts = named(predict(negbin, new, "response", se.fit = TRUE)[1:2], "fit std_error"),
  prediction_on_link = with(predict(rate, new, se.fit = TRUE), data.frame(
    fit = fit, lower = fit - qnorm(0.975) * se.fit, upper = fit + qnorm(0.975) * se.fit)),
  contributions = data.frame(predict(classic, new, type = "terms"), check.names = FALSE),
  intervals = named(confint(classic, level = 0.9), "lower upper"),
  intervals_of_counts = named(confint.default(rate), "lower upper"),
  newey_west = robust(classic, NeweyWest(classic, 3, prewhite = FALSE), 90),
  newey_west_of_counts = robust(rate, NeweyWest(rate, 4, prewhite = FALSE), Inf),
  clustered = robust(slopes, vcovCL(slopes, rivers$year), 8),
  clustered_weighted = robust(weighted, vcovCL(weighted, one$year), 13),
  clustered_counts = robust(quasi, vcovCL(quasi, one$year), 13),
  wald_2 = wald(slopes, white.adjust = "hc3"),
  wald_3 = wald(update(slopes, contrasts = list(river = "contr.sum", `factor(month)` = "contr.sum")),
                type = 3, white.adjust = "hc3"),
  compare_squares = compared(update(classic, . ~ log10(flow)), update(classic, . ~ . - factor(year)),
                             classic),
  compare_quasi = compared(update(quasi, . ~ . - log(flow)), quasi, test = "F"),
  compare_quasi_by_ratio = last(anova(update(quasi, . ~ . - log(flow)), quasi, test = "LRT"),
                                "p_value"),
  compare_counts = ratio(update(rate, . ~ . - factor(month)), rate),
  compare_thetas = ratio(update(negbin, . ~ . - factor(month)), negbin),
  compare_families = ratio(rate, negbin),
  theta_given = named(coef(summary(update(rate, family = MASS::negative.binomial(2)),
                                   dispersion = 1)), TESTED),
  power_given = named(coef(summary(update(rate, family = statmod::tweedie(1.2, 0)))), TESTED)
)

for (name in names(models)) {
  model <- models[[name]]
  df <- if (name %in% c("rate", "negbin", "landed")) Inf else df.residual(model)
  results[[paste0("sandwich_", name)]] <- do.call(rbind, lapply(
    paste0("HC", 0:3), function(type) robust(model, vcovHC(model, type), df)))
  kinds <- c(response = "response", working = "working", pearson = "pearson", deviance = "deviance")
  results[[paste0("residuals_", name)]] <- head(data.frame(
    lapply(kinds, function(type) residuals(model, type)),
    standardised = rstandard(model), studentised = rstudent(model)), 4)
}

# A count's quantile residual lies somewhere on the step that its value makes.
step <- function(below, y) data.frame(low = qnorm(below(y - 1)), high = qnorm(below(y)))[1:30, ]
results$step_negbin <- step(function(y) pnbinom(y, negbin$theta, mu = fitted(negbin)), one$catch)
results$step_landed <- step(function(y) pbinom(y, book$hooked, fitted(landed)), book$caught)
results$step_rate <- step(function(y) ppois(y, fitted(rate)), one$catch)

profile <- function(power) {
  mu <- glm.fit(model.matrix(rate), one$catch, offset = rate$offset, control = tight,
                family = statmod::tweedie(power, 0))$fitted.values
  optimize(function(phi) sum(mgcv::ldTweedie(one$catch, mu, power, phi)[, 1]), c(0.1, 50),
           maximum = TRUE, tol = 1e-8)$objective
}
results$power <- named(optimize(profile, c(1.1, 1.9), maximum = TRUE, tol = 1e-7),
                       "power log_likelihood")
results$inflation <- data.frame(worst = max(car::vif(classic)[, 3]^2))

# Random formulas, with the columns that R makes of them.
set.seed(1)
VARIABLES <- c("method", "club", "day", "log(height)", "poly(day, 2)", "(anglers > 2)")
random <- function(depth) {
  if (depth == 0 || runif(1) < 0.15) return(sample(VARIABLES, 1))
  sides <- sprintf(sample(c("%s", "(%s)"), 2, TRUE), c(random(depth - 1), random(depth - 1)))
  sprintf(sample(c("%s + %s", "%s + %s", "%s * %s", "%s:%s", "%s/%s", "%s %%in%% %s", "%s - %s",
                   "(%s + %s)^2"), 1), sides[1], sides[2])
}
formulas <- paste0("hours ~ ", replicate(80, random(2)), sample(c("", "", " - 1"), 80, TRUE))
columns <- lapply(formulas, function(text) as.character(colnames(model.matrix(formula(text), book))))
results$columns <- setNames(columns, formulas)[!duplicated(formulas)]

entries <- sapply(results, jsonlite::toJSON, digits = I(11), na = "string", dataframe = "columns",
                  rownames = FALSE)
entries <- gsub('"(NA|NaN)"', "null", sprintf('"%s": %s', names(results), entries))
writeLines(c("{", paste(entries, collapse = ",\n"), "}"), "results.json")
