package org.haloreg.internal.spatialpanel.likelihood;

/** The log likelihood at some parameters. Row j of the Hessian differentiates score j. */
public record Point(double[] parameters, double value, double[] gradient, double[][] hessian) {}
