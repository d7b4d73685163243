package org.haloreg;

import java.io.Serializable;

/** One row of a regression table. Where the variance is negative, the last five values are NaN. */
public record Coefficient(
    String term,
    double estimate,
    double stdError,
    double statistic,
    double pValue,
    double confLow,
    double confHigh)
    implements Serializable {}
