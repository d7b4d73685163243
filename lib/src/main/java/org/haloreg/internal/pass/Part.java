package org.haloreg.internal.pass;

/** A value with the number of the piece that it is, or that it is sent to. */
public record Part<T>(long index, T value) {}
