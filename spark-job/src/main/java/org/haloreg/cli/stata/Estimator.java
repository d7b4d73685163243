package org.haloreg.cli.stata;

/** One of Stata's estimation commands. {@link Stata} lists them. */
interface Estimator {
  /** With its shortest form in capitals, such as {@code REGress}. */
  String name();

  Estimation fit(Statement statement, Context context);
}
