package org.haloreg;

import java.io.Serializable;

/**
 * The average effect of a regressor in a spatial panel model.
 *
 * @param horizon {@code short} or {@code long}
 * @param kind {@code direct}, {@code indirect} or {@code total}
 * @param stdError NaN when none was asked for
 */
public record Impact(String term, String horizon, String kind, double estimate, double stdError)
    implements Serializable {}
