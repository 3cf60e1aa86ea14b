package io.rebalancer.book.event;

/** Deletes a model. Its followers keep their accounts, and wait until it is sent again. */
public record ModelDeletion(String modelId, long timestamp) implements Event {}
