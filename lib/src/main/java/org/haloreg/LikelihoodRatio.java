package org.haloreg;

import java.io.Serializable;

/** A likelihood-ratio test of a model against one that it nests. */
public record LikelihoodRatio(double chi2, int df, double pValue) implements Serializable {}
