"""The decision paper. These modules choose sentences and supply their facts; templates/sentences.yaml words them."""
