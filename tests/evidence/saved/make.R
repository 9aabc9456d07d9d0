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

# Twelve draws, as lists hold them. The costs are 101 to 112 and 251 to 262.
old <- 100 + 1:12; new <- 250 + 1:12; q_old <- 1 + (1:12 %% 5) / 10; q_new <- 1.5 + (1:12 %% 3) / 10
vectors <- list(cost_Old = old, cost_New = new, qaly_Old = q_old, qaly_New = q_new, n = 12)
draws <- lapply(1:12, function(i) c(cost_Old = old[i], cost_New = new[i], qaly_Old = q_old[i], qaly_New = q_new[i]))
nested <- lapply(1:12, function(i) list(cost = c(Old = old[i], New = new[i]), qaly = c(Old = q_old[i], New = q_new[i])))
frames <- lapply(1:12, function(i) data.frame(arm = c("Old", "New"), cost = c(old[i], new[i]), qaly = c(q_old[i], q_new[i])))
row_named <- lapply(frames, function(each) data.frame(each[-1], row.names = each$arm))
small_matrices <- lapply(row_named, as.matrix)
across <- do.call(cbind, rep(draws, 2))
by_arm <- list(usual = data.frame(cost = old, qaly = q_old), new = data.frame(cost = new, qaly = q_new))
more_costs <- list(
  cost = cbind(Old = old, New = new), qaly = cbind(Old = q_old, New = q_new),
  cost_productivity = cbind(Old = old * 2, New = old)
)
for (name in c("vectors", "draws", "nested", "frames", "row_named", "small_matrices", "across", "by_arm", "more_costs")) {
  saveRDS(get(name), file.path("lists", paste0(name, ".rds")))
}
