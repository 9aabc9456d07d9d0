"""From a model to `Outcomes`: the `Model` interface, sampling, and the type that every analysis reads."""
