# Store R's answer to each model in a table of cases, as one JSON file a case.
#
#   Rscript answers.R more_cases.csv answers [CASE ...]
#
# Needs car, emmeans, jsonlite, MASS and statmod. Name cases to make only those.

suppressMessages({library(splines); library(emmeans)})
invisible(Sys.setlocale("LC_CTYPE", "C.UTF-8"))
invisible(Sys.setlocale("LC_COLLATE", "C"))
emm_options(rg.limit = 1e5)

TIGHT <- glm.control(epsilon = 1e-12, maxit = 200)
FITTERS <- list(
  gaussian = quote(lm()),
  poisson = quote(glm(family = poisson, control = TIGHT)),
  quasipoisson = quote(glm(family = quasipoisson, control = TIGHT)),
  gamma = quote(glm(family = Gamma("log"), control = TIGHT)),
  binomial = quote(glm(family = binomial, control = TIGHT)),
  negative_binomial = quote(MASS::glm.nb(control = TIGHT)),
  tweedie = quote(glm(family = statmod::tweedie(1.5, 0), control = TIGHT))
)
# Our name for each column, and those that R gives it.
COLUMNS <- list(
  estimate = c("Estimate", "estimate"), mean = "emmean", std_error = c("Std. Error", "SE"),
  df = c("Df", "df"), sum_sq = c("Sum Sq", "Deviance", "LR Chisq"),
  statistic = c("t value", "z value", "t.ratio", "z.ratio", "F value", "F values", "F",
                "LR Chisq", "Deviance"),
  p_value = c("Pr(>|t|)", "Pr(>|z|)", "Pr(>F)", "Pr(>Chi)", "Pr(>Chisq)", "p.value"),
  lower = c("lower.CL", "asymp.LCL"), upper = c("upper.CL", "asymp.UCL")
)
TESTED <- c("estimate", "std_error", "statistic", "p_value")

renamed <- function(table, wanted, ...) {
  columns <- lapply(COLUMNS[wanted], function(names) table[[intersect(names, colnames(table))[1]]])
  data.frame(..., columns)
}

refit <- function(case, rows, coding = "contr.treatment") {
  before <- options(contrasts = c(coding, "contr.poly"))
  on.exit(options(before))
  call <- FITTERS[[case$family]]
  call$formula <- as.formula(case$formula)
  call$data <- quote(rows)
  if (case$weights != "") call$weights <- as.name(case$weights)
  # A tight tolerance also hides aliased columns from glm, which then fails to converge.
  usual <- call
  usual$control <- NULL
  model <- eval(usual)
  if (!anyNA(coef(model)) || case$family == "gaussian") return(eval(call))
  usual$start <- replace(coef(model), is.na(coef(model)), 0)  # One more step does as well.
  eval(usual)
}

terms_table <- function(model, family, type) {
  by_f <- family %in% c("gaussian", "quasipoisson", "gamma", "tweedie")
  table <- if (family == "gaussian") {
    if (type == 1) anova(model) else car::Anova(model, type = type)
  } else if (type == 1) {
    anova(model, test = if (by_f) "F" else "Chisq")[-1, ]
  } else {
    car::Anova(model, type = type, test.statistic = if (by_f) "F" else "LR")
  }
  renamed(table, c("df", "sum_sq", "statistic", "p_value"), term = rownames(table))
}

answer <- function(case, rows) {
  found <- list(refused = setNames(list(), character()), warnings = I(character()))
  noting <- function(part, work) {
    tryCatch(
      withCallingHandlers(suppressMessages(work), warning = function(note) {
        found$warnings <<- I(union(found$warnings, paste0(part, ": ", conditionMessage(note))))
        invokeRestart("muffleWarning")
      }),
      error = function(fault) {
        found$refused[[part]] <<- conditionMessage(fault)
        NULL
      }
    )
  }
  model <- noting("fit", refit(case, rows))
  if (is.null(model)) return(found)
  complete <- rows[rownames(model.frame(model)), , drop = FALSE]
  estimated <- as.data.frame(coef(summary(model)))[cumsum(!is.na(coef(model))), ]
  estimated[is.na(coef(model)), ] <- NA
  parts <- list(
    n = nobs(model), df_residual = df.residual(model), deviance = deviance(model),
    dispersion = if (case$family == "gaussian") sigma(model)^2 else summary(model)$dispersion,
    aic = AIC(model), theta = model[["theta"]], fitted = head(fitted(model), 5),
    coefficients = renamed(estimated, TESTED, term = names(coef(model))),
    anova = list(
      I = noting("anova.I", terms_table(model, case$family, 1)),
      II = noting("anova.II", terms_table(model, case$family, 2)),
      III = noting("anova.III", terms_table(refit(case, rows, "contr.sum"), case$family, 3))
    ),
    predictions = noting("predictions", with(
      predict(model, complete, type = "response", se.fit = TRUE),
      data.frame(row = as.integer(rownames(complete)), fit = fit, std_error = se.fit)[1:5, ]
    )),
    influence = if (all(weights(model) > 0)) noting("influence", data.frame(
      standardised = rstandard(model), studentised = rstudent(model),
      leverage = hatvalues(model), cooks_distance = cooks.distance(model)
    )[1:3, ])
  )
  means <- if (case$means_of != "") noting("means", emmeans(model, case$means_of, data = complete))
  if (!is.null(means)) {
    table <- summary(means, type = "link")
    levels <- as.character(table[[case$means_of]])
    parts$means <- renamed(table, c("mean", "std_error", "df", "lower", "upper"), level = levels)
    if (length(levels) %in% 2:6) parts$pairwise <- noting("pairwise", renamed(
      summary(pairs(means), type = "link", infer = TRUE), c(TESTED, "df", "lower", "upper"),
      level_1 = combn(levels, 2)[1, ], level_2 = combn(levels, 2)[2, ]
    ))
  }
  c(parts, found)
}

arguments <- commandArgs(trailingOnly = TRUE)
cases <- read.csv(arguments[1], colClasses = "character", encoding = "UTF-8")
if (length(arguments) > 2) cases <- cases[cases$case %in% arguments[-(1:2)], ]
for (case in split(cases, cases$case)) {
  rows <- read.csv(file.path(dirname(arguments[1]), case$data), check.names = FALSE,
                   stringsAsFactors = TRUE, na.strings = c("", "NA"), encoding = "UTF-8")
  json <- jsonlite::toJSON(answer(case, rows), auto_unbox = TRUE, digits = I(11), null = "null",
                           na = "string", rownames = FALSE, pretty = FALSE)
  json <- gsub('"(NA|NaN)"', "null", json)
  writeLines(json, file.path(arguments[2], paste0(case$case, ".json")), useBytes = TRUE)
}
