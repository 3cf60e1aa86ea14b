package io.rebalancer.book.event;

import io.rebalancer.model.catalog.ModelPortfolio;

/** Creates or replaces a model, unless the present version has a newer timestamp. */
public record ModelUpdate(ModelPortfolio model, long timestamp) implements Event {}
