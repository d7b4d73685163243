/**
 * Reads commands as Stata would and translates them to formulas and options. It holds no statistics
 * of its own. {@link org.haloreg.cli.stata.Stata} is the entry point.
 */
package org.haloreg.cli.stata;
