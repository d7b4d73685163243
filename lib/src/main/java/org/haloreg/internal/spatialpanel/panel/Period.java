package org.haloreg.internal.spatialpanel.panel;

import java.io.Serializable;

/**
 * One cross-section.
 *
 * @param index among the periods that are fitted
 * @param variables [variable][unit]; the first is the outcome
 */
public record Period(int index, double[][] variables) implements Serializable {}
