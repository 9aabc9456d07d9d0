# Makes the R files here, each shaped as its package shapes it. The numbers are invented. Run: Rscript make.R
costs <- cbind(c(100, 120, 110), c(250, 270, 290))
effects <- cbind(c(1.1, 1.2, 1.3), c(1.5, 1.4, 1.9))
inputs <- data.frame(p = c(0.2, 0.4, 0.3))
names <- c("Usual care", "Café")
named <- function(values, suffix = "") setNames(data.frame(values), paste0(make.names(names), suffix))

saveRDS(list(cost = costs, effect = effects, parameters = inputs), "matrices.rds")

# BCEA's Smoking: loose objects, whose matrices have no column names.
cost <- costs; eff <- effects; treats <- names; data <- data.frame(study = 1:4, events = c(9, 23, 10, 11))
save(cost, eff, treats, data, file = "bcea_smoking.rda", compress = "xz")

he <- structure(list(
  n_sim = 3L, delta_e = data.frame(effects[, 2] - effects[, 1]), U = array(0, c(3, 2, 2)), ref = 2,
  interventions = names, e = `colnames<-`(effects, names), c = `colnames<-`(costs, names)
), class = c("bcea", "list"))
saveRDS(he, "bcea.rds")

psa <- function(...) structure(list(n_strategies = 2L, strategies = names, n_sim = 3L, ...), class = c("psa", "sa"))
example_psa <- psa(cost = named(costs, "_Cost"), effectiveness = named(effects, "_Eff"), parameters = inputs, wtp = 1:5)
save(example_psa, file = "dampack_example.rda", compress = "bzip2")
saveRDS(psa(cost = named(costs), effectiveness = named(effects), parameters = NULL), "dampack_cdiff.rds")

result <- structure(list(
  psa = structure(data.frame(
    cost = 1000 * c(costs), qaly = 1000 * c(effects), .n_indiv = 1000, p = inputs$p,
    .strategy_names = rep(names, each = 3), .index = 1:3, .cost = 1000 * c(costs), .effect = 1000 * c(effects)
  ), class = c("tbl_df", "tbl", "data.frame")),
  model = list(ce = list(.cost = ~cost), resample = function(n) n), N = 3
), class = c("psa", "list"))
saveRDS(result$psa, "heemod.rds")
saveRDS(result, "heemod_whole.rds", version = 2)

keys <- expand.grid(sample = 1:3, strategy_id = 1:2, grp_id = 1L)
ce <- structure(list(
  costs = rbind(cbind(category = "total", dr = 0.03, keys, costs = c(costs)),
                cbind(category = "total", dr = 0, keys, costs = 2 * c(costs))),
  qalys = cbind(dr = 0.03, keys, qalys = c(effects))
), class = "ce")
saveRDS(ce, "hesim.rds")

draws <- data.frame(draw = 1:3, strategy = factor(rep(names, each = 3)), cost = c(costs), effect = c(effects))
saveRDS(draws, "long.rds", compress = FALSE)
saveRDS(1:2e9, "vast.rds")
